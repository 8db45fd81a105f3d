"""All of an audit's words for a claim, its verdict and its likely cause.

Results carry these sentences, so nothing here imports the API.
"""
