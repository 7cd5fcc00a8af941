"""The codes of diagnostics: one for each kind of cause, whatever words a sentence gives it."""

from enum import StrEnum, auto


class Cause(StrEnum):
    """Why there is a diagnostic.

    One cause may come with several severities. An unused column is mostly a notice, but it is a
    doubt if it could change the answer.
    """

    UNSPECIFIED = auto()
    """The error was raised with a bare sentence, as most wrong arguments are."""

    # The file as a whole.
    UNREADABLE_FILE = auto()
    EMPTY_FILE = auto()
    WRONG_KIND_OF_FILE = auto()
    DAMAGED_JSON = auto()
    DAMAGED_WORKBOOK = auto()
    UNCLOSED_QUOTE = auto()
    WRONG_ENCODING = auto()
    GUESSED_ENCODING = auto()
    PAST_LIMIT = auto()

    # Reading options and parameters.
    UNKNOWN_OPTION = auto()
    INVALID_OPTION = auto()
    UNUSED_OPTION = auto()

    # Sheets.
    AMBIGUOUS_SHEET = auto()
    UNUSED_SHEET = auto()
    JOINED_SHEETS = auto()
    HIDDEN_SHEET = auto()

    # Columns.
    MISSING_COLUMN = auto()
    AMBIGUOUS_COLUMN = auto()
    UNUSED_COLUMN = auto()
    INFERRED_COLUMN = auto()
    """A column's meaning was taken from its cells or its neighbours, and not only its header."""
    TIME_IN_PARTS = auto()
    """Neighbouring columns may be the hours, minutes and seconds of one time."""

    # Rows.
    ROW_TOO_LONG = auto()
    IGNORED_ROWS = auto()
    """They are totals, headings or remarks."""
    POSSIBLE_TOTAL = auto()
    POSSIBLE_HEADING = auto()
    HIDDEN_ROWS = auto()
    FILTERED_ROWS = auto()
    """The options `only` and `skip` left them out."""
    REPEATED_ROWS = auto()
    CANCELLED_ROWS = auto()
    UNATTENDED_ROWS = auto()
    """They say that a machine ran or stood idle, which takes no worker."""
    INCOMPLETE_ROWS = auto()
    """Rows of a log that have no machine or no length."""
    OVERLAPPING_ROWS = auto()

    # Single values, in a cell or under a key.
    MISSING_VALUE = auto()
    ERROR_VALUE = auto()
    """A spreadsheet's error, such as #N/A, or a formula that was never calculated."""
    WRONG_TYPE = auto()
    INVALID_TEXT = auto()
    NOT_A_NUMBER = auto()
    NOT_A_TIME = auto()
    NOT_A_DATE = auto()
    NOT_A_PERIOD = auto()
    NOT_A_CHOICE = auto()
    """It is none of the few words that are allowed, such as yes and no."""
    OUT_OF_RANGE = auto()
    ENDS_BEFORE_START = auto()
    CONFLICTING_VALUES = auto()
    UNKNOWN_KEY = auto()
    DUPLICATE_KEY = auto()
    DUPLICATE_ID = auto()
    FILLED_DOWN = auto()
    """A blank or a ditto mark took the value above it."""
    OTHER_SPELLING = auto()

    # Numbers and their units.
    AMBIGUOUS_DECIMAL_MARK = auto()
    AMBIGUOUS_UNIT = auto()
    UNKNOWN_UNIT = auto()
    INFERRED_UNIT = auto()

    # Days, clocks and time zones.
    AMBIGUOUS_DATE_ORDER = auto()
    AMBIGUOUS_DAY = auto()
    INFERRED_DAY = auto()
    DAY_OF_THE_SHIFT = auto()
    """A date may be that of the shift, so that its times after midnight are on the next day."""
    PAST_MIDNIGHT = auto()
    MIXED_KINDS_OF_TIME = auto()
    """Plain minutes, clock times and dates stand together, and cannot be compared."""
    DATES_WITHOUT_TIMES = auto()
    TWELVE_HOUR_CLOCK = auto()
    UNKNOWN_TIME_ZONE = auto()
    INFERRED_TIME_ZONE = auto()
    CLOCK_CHANGE = auto()
    DEFAULT_HORIZON = auto()

    # Tasks and walks.
    NO_TASKS = auto()
    MISSING_WINDOW = auto()
    ONE_SIDED_WINDOW = auto()
    IMPLAUSIBLE_DURATION = auto()
    DOUBLE_BOOKING = auto()
    MORE_PEOPLE_THAN_CREW = auto()
    MISSING_WALK = auto()
    IMPLAUSIBLE_WALK = auto()
    MACHINE_WITHOUT_TASKS = auto()

    # The roster.
    NO_WORKERS = auto()
    UNKNOWN_WORKER = auto()
    DEFAULT_COST = auto()
    IMPLAUSIBLE_SPEED = auto()
    IMPLAUSIBLE_MAX_WORK = auto()
    MISSING_SKILLS = auto()
    UNUSED_SKILL = auto()
    MISSING_SHIFT_HOURS = auto()
    WORKER_OFF = auto()
    UNCOVERED_TASKS = auto()
    IMPLAUSIBLE_REST = auto()
    REST_OUTSIDE_SHIFT = auto()
    REST_OUTSIDE_TASKS = auto()
    OVERLAPPING_RESTS = auto()

    # Routines.
    AMBIGUOUS_FREQUENCY = auto()
    LONGER_THAN_INTERVAL = auto()
    SEVERAL_RUN_TIMES = auto()
    MACHINE_BESIDE_GROUP = auto()
    """A machine without a count has the name of a numbered group."""
    ROUTINE_WITHOUT_TASKS = auto()
    FEW_CYCLES = auto()
