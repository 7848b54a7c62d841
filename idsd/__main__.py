import sys

from idsd._cli import main

sys.exit(main())
