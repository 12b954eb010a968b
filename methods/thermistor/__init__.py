"""The array of self-heated thermistors of Matvienko, Vysloukh and Martynchyk (2016)."""
