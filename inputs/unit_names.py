"""The units that are understood, in English and Russian, with their size in SI."""

import math

# Powers of metre, kilogram, second, kelvin and radian. The radian counts, so that rpm is never taken for rad/s.
Dimension = tuple[int, ...]
NONE = (0, 0, 0, 0, 0)
LENGTH = (1, 0, 0, 0, 0)
VOLUME = (3, 0, 0, 0, 0)
MASS = (0, 1, 0, 0, 0)
TIME = (0, 0, 1, 0, 0)
TEMPERATURE = (0, 0, 0, 1, 0)
ANGLE = (0, 0, 0, 0, 1)
FREQUENCY = (0, 0, -1, 0, 0)
ROTATION = (0, 0, -1, 0, 1)
FORCE = (1, 1, -2, 0, 0)
PRESSURE = (-1, 1, -2, 0, 0)
ENERGY = (2, 1, -2, 0, 0)
POWER = (2, 1, -3, 0, 0)

MILLIMETRE = 1e-3
MEGAPASCAL = 1e6
RPM = math.tau / 60
HOUR = 3600.0
YEAR = 8760 * HOUR
GRAVITY = 9.80665
POUND = 0.45359237
INCH = 0.0254
PSI = POUND * GRAVITY / INCH**2

CELSIUS = "°c degc celsius °с c"
FAHRENHEIT = "°f degf fahrenheit"
# The absolute temperature of each scale's zero; it applies only where the unit stands alone.
ZEROS: dict[str, float] = dict.fromkeys(CELSIUS.split(), 273.15)
ZEROS |= dict.fromkeys(FAHRENHEIT.split(), 459.67 * 5 / 9)

# Names are matched in any letter case, so the table holds no pair such as mW and MW.
SIZES: dict[Dimension, dict[str, float]] = {
    NONE: {"1": 1.0, "% percent": 0.01, "ppm": 1e-6},
    LENGTH: {
        "m meter metre meters metres м": 1.0,
        "mm millimeter millimetre millimeters millimetres мм": 1e-3,
        "cm centimeter centimetre centimeters centimetres см": 1e-2,
        "um μm micron microns micrometer micrometre мкм": 1e-6,
        "km км": 1e3,
        "in inch inches дюйм": INCH,
        "ft foot feet": 12 * INCH,
    },
    VOLUME: {"l liter litre liters litres л": 1e-3},
    MASS: {"kg kilogram kilograms кг": 1.0, "g gram grams г": 1e-3, "t tonne tonnes т": 1e3, "lb lbm": POUND},
    TIME: {
        "s sec second seconds с сек": 1.0,
        "ms мс": 1e-3,
        "min minute minutes мин хв": 60.0,
        "h hr hrs hour hours ч час часа часов": HOUR,
        "d day days сут суток сутки день дня дней": 24 * HOUR,
        "week weeks нед": 168 * HOUR,
        "month months мес": YEAR / 12,
        "y yr year years год года лет": YEAR,
    },
    TEMPERATURE: {"k kelvin к": 1.0, CELSIUS: 1.0, FAHRENHEIT: 5 / 9},
    ANGLE: {
        "rad radian radians рад": 1.0,
        "° deg degree degrees град градус градуса градусов": math.pi / 180,
        "rev revolution revolutions r об": math.tau,
    },
    FREQUENCY: {"hz hertz гц": 1.0, "khz кгц": 1e3},
    ROTATION: {"rpm": math.tau / 60, "krpm": math.tau / 0.06, "rps": math.tau},
    FORCE: {"n newton н": 1.0, "kn кн": 1e3, "mn мн": 1e6, "kgf кгс": GRAVITY, "lbf": POUND * GRAVITY},
    PRESSURE: {
        "pa pascal па": 1.0,
        "kpa кпа": 1e3,
        "mpa megapascal мпа": 1e6,
        "gpa gigapascal гпа": 1e9,
        "bar бар": 1e5,
        "atm атм": 101325.0,
        "psi": PSI,
        "ksi": 1e3 * PSI,
    },
    ENERGY: {
        "j joule nm дж нм": 1.0,
        "kj knm кдж кнм": 1e3,
        "mj мдж": 1e6,
        "gj гдж": 1e9,
        "kcal ккал": 4186.8,
        "wh втч": HOUR,
        "kwh квтч": 1e3 * HOUR,
        "mwh мвтч": 1e6 * HOUR,
    },
    POWER: {"w watt вт": 1.0, "kw kilowatt квт": 1e3, "mw megawatt мвт": 1e6, "hp": 550 * 12 * INCH * POUND * GRAVITY},
}
UNITS = {
    name: (size, dimension)
    for dimension, sizes in SIZES.items()
    for names, size in sizes.items()
    for name in names.split()
}
