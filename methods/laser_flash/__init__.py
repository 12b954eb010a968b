"""The laser flash of Tada, Harada, Tanigaki and Eguchi (1978), for liquids and for solids."""
