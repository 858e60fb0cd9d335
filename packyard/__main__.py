import sys

from packyard.cli import main

sys.exit(main())
