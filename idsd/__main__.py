import sys

from idsd.manage import main

sys.exit(main())
