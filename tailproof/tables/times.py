"""Times of day, and the dates of instants that are stamped in UTC."""

import datetime
import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from tailproof.tables.dates import EPOCH, SERIAL, lone_day, readings, split_stamp

_OFFSET = re.compile(r":\d\d(?:[.,]\d+)? ?(?:Z|UTC|GMT|(?:UTC|GMT)?([+-])(\d\d):?(\d\d)?)$")
_ISO_STAMP = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:)([0-5]\d)(?:\.\d+)?(Z|[+-][\d:]+|)")
_NUMBER = re.compile(r"\d{1,14}(?:[.,]\d{1,20})?", re.ASCII)
_SECONDS_EACH = {
    r"^ms|ms$|milli": Fraction(1, 1000),
    "second": Fraction(1),
    "minute": Fraction(60),
    "hour": Fraction(3600),
}
"""The unit in which a heading counts from midnight."""
_DAY = 86_400
_MIDNIGHT = datetime.time()
_MIDNIGHT_IN_INDIA = datetime.time(18, 30)
_MIDNIGHT_IN_EUROPE = datetime.time(22)


class Day(NamedTuple):
    """A cell's date, still as text. `drift` is None unless the cell is an instant in UTC.

    It is -1 if the day before had not ended in New York, 1 if the next had begun in the East, and
    0 if the date is beyond doubt or has been settled by a time zone.
    """

    text: str
    drift: int | None = None


class Moment(NamedTuple):
    """A date as YYYY-MM-DD and a time as HH:MM:SS, either of which may be blank."""

    day: str
    time: str


class Calendar(NamedTuple):
    """How a file's stamps become dates: in the user's time zone, and from its workbook's epoch."""

    zone: datetime.tzinfo | None = None
    serial_offset: int = 0

    def day(self, text: str) -> Day:
        """
        >>> Calendar().day("1768615200000"), Calendar(serial_offset=1462).day("43832")
        (Day(text='2026-01-17', drift=-1), Day(text='2024-01-03', drift=None))
        """
        written = split_stamp(text)[0]
        if self.serial_offset and SERIAL.fullmatch(written):
            return Day(str(readings(written)["ymd"] + datetime.timedelta(self.serial_offset)))
        moment = _instant(text)
        if moment is None or (moment.utcoffset() and not self.zone):
            return Day(written)
        if moment.time() == _MIDNIGHT:  # This is how a bare date is stored.
            return Day(written, 0)
        if self.zone:
            return Day(str(moment.astimezone(self.zone).date()), 0)
        return Day(written, _drift(moment))

    def moment(self, text: str, heading: str) -> Moment:
        """What a cell says of when a quote was made. A count's unit is told by its heading.

        >>> Calendar().moment("57600000", "msofday").time, Calendar().moment("945", "time").time
        ('16:00:00', '09:45:00')
        """
        if self.zone and (instant := _instant(text)):
            local = instant.astimezone(self.zone)
            return Moment(str(local.date()), str(local.time()))
        written, time = split_stamp(text)
        if not time and _NUMBER.fullmatch(written):
            return _counted(written, heading)
        return Moment(str(lone_day(written) or ""), time)


def to_the_minute(text: str) -> str:
    """A stamp with the same `Calendar.day`, shared by all that fall inside the same minute.

    Where each row has a stamp of its own, this spares reading each.

    >>> to_the_minute("1616000025123"), to_the_minute("2021-03-17T16:53:45.123Z")
    ('1615999981', '2021-03-17T16:53:01Z')
    """
    if len(text) in (10, 13, 16, 19) and text.isascii() and text.isdigit() and "1" < text < "4":
        minutes, seconds = divmod(int(text[:10]), 60)
        return str(60 * minutes + (seconds > 0))
    if stamp := _ISO_STAMP.fullmatch(text):
        return f"{stamp[1]}{'00' if stamp[2] == '00' else '01'}{stamp[3]}"
    return text


def has_zone(text: str) -> bool:
    return _instant(text) is not None


@lru_cache(maxsize=4096)
def _instant(text: str) -> datetime.datetime | None:
    """The instant that a cell names, if it is a Unix time or gives its offset from UTC."""
    text = text[:80].strip().strip("='\"")
    offset = _OFFSET.search(text)
    if not (offset or EPOCH.fullmatch(text)):
        return None
    written, time = split_stamp(text)
    hours, minutes = (int(offset[part] or 0) if offset else 0 for part in (2, 3))
    sign = offset and offset[1]
    try:
        return datetime.datetime.fromisoformat(
            f"{lone_day(written)}T{time}{sign or '+'}{hours:02}:{minutes:02}"
        )
    except ValueError:
        return None


def _drift(moment: datetime.datetime) -> int:
    if moment.hour < 5:
        from zoneinfo import ZoneInfo

        return -(moment.astimezone(ZoneInfo("America/New_York")).date() < moment.date())
    return int(moment.time() >= _MIDNIGHT_IN_EUROPE or moment.time() == _MIDNIGHT_IN_INDIA)


def _counted(text: str, heading: str) -> Moment:
    """A time that is written as a number."""
    count = Fraction(text.replace(",", "."))
    for pattern, seconds in _SECONDS_EACH.items():
        if re.search(pattern, heading):
            return Moment("", _clock(count * seconds))
    if count.denominator > 1:  # A spreadsheet counts in days.
        whole, share = divmod(count, 1)
        day = lone_day(str(whole))
        return Moment(str(day or ""), _clock(share * _DAY) if day or not whole else "")
    digits = str(count)
    if len(digits) in (8, 14) and digits.startswith(("19", "20")) and (day := lone_day(digits[:8])):
        return Moment(str(day), _packed(digits[8:]))
    if len(digits) in (7, 8):
        return Moment("", _clock(count / 1000))
    return Moment("", _packed(digits))


def _clock(seconds: Fraction) -> str:
    whole = round(seconds)
    return f"{whole // 3600:02}:{whole // 60 % 60:02}:{whole % 60:02}" if whole < _DAY else ""


def _packed(digits: str) -> str:
    """The time of HHMM or HHMMSS."""
    match = re.fullmatch(r"([01]?\d|2[0-3])([0-5]\d)([0-5]\d)?", digits)
    return f"{match[1]:0>2}:{match[2]}:{match[3] or '00'}" if match else ""
