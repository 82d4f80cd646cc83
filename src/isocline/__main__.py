import sys

from isocline.cli import main

sys.exit(main())
