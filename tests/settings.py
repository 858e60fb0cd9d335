import atexit
import os
import shutil
import tempfile

os.environ["PACKYARD_DATA_DIR"] = tempfile.mkdtemp(prefix="packyard-tests-")
atexit.register(shutil.rmtree, os.environ["PACKYARD_DATA_DIR"], ignore_errors=True)

from packyard.settings import *  # noqa: F403
from packyard.settings import DATA_DIR, DATABASES

# In a file, as in use: SQLite in memory locks differently when a job's heartbeat writes from its own thread.
DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or each test client would index every static file
