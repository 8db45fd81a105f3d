"""Reading option chains as vendors and people save them. `reading` is the way in."""
