#!/usr/bin/env python
import os
import sys

from django.core.management import execute_from_command_line

from metrology import home

if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "metrology.settings")
    home.folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    execute_from_command_line(sys.argv)
