"""Names in common use that a plan's reported names do not give, by its id in the PPD.

The table is model-labelled. A name that several plans share stands under each of them.
"""

_NEW_YORK_STATE = (
    "NYSLRS|NYSCRF|New York State Common Retirement Fund|New York Common|New York State Common"
)
COMMON_NAMES = {
    1: "RSA", 2: "RSA", 5: "PSPRS", 6: "ASRS", 7: "APERS", 8: "ATRS",
    9: "CalPERS|California Public Employees' Retirement System", 10: "CalSTRS",
    11: "CTPF|Chicago Teachers' Pension Fund", 12: "COAERS",
    13: "Colorado PERA|COPERA", 14: "Colorado PERA|COPERA", 15: "Colorado PERA|COPERA",
    18: "CCCERA", 19: "DCRB", 20: "DCRB", 21: "DPERS|Delaware PERS", 22: "DERP",
    23: "Colorado PERA|COPERA|DPSRS", 25: "ERFC", 26: "FRS|Florida SBA", 27: "ERSGA",
    30: "HFRRF", 31: "PERSI", 32: "IMRF", 33: "ISERS", 35: "SURS", 36: "INPRS",
    37: "INPRS|Indiana TRF", 38: "IPERS", 39: "KPERS", 40: "CERS|KPPA|Kentucky Retirement Systems",
    41: "KERS|KPPA|Kentucky Retirement Systems", 42: "KTRS", 43: "LACERA", 44: "LASERS",
    45: "TRSL", 46: "MainePERS|Maine PERS", 47: "MainePERS|Maine PERS",
    48: "MSRPS|Maryland SRPS", 49: "MSRPS|Maryland SRPS",
    50: "MSERS|Massachusetts SERS|MassPRIM|PRIM", 51: "MTRS|MassPRIM|PRIM", 53: "MPSERS",
    54: "MSERS", 56: "Minnesota PERA", 57: "MSRS", 60: "MPERS|MoDOT", 61: "LAGERS", 62: "PEERS",
    63: "MOSERS", 64: "PSRS", 65: "MPERA", 67: "NPERS", 68: "NVPERS|Nevada PERS",
    69: "NVPERS|Nevada PERS", 70: "NHRS", 73: "TPAF",
    75: "NMERB|ERB|New Mexico Teachers", 76: "NYCERS",
    77: "NYCTRS|TRSNYC", 78: "NYSTRS", 79: "LGERS|North Carolina Retirement Systems",
    80: "TSERS|North Carolina Retirement Systems", 82: "TFFR",
    83: "NYSERS|New York State ERS|New York State Employees|" + _NEW_YORK_STATE,
    84: _NEW_YORK_STATE,
    85: "OPERS", 86: "OP&F|OPF", 87: "Ohio SERS|OHSERS", 89: "OPERS", 90: "OTRS",
    91: "OPERF|OPERS", 92: "PSERS", 94: "COPERS", 95: "ERSRI", 97: "SDCERA", 98: "SFERS",
    99: "PORS|PEBA", 100: "SCRS|PEBA", 101: "SDRS", 102: "PSRSSTL", 103: "SPTRFA", 104: "TCDRS",
    106: "LECOS|LECOSRF", 107: "TMRS", 109: "TCRS|Tennessee Consolidated Retirement System",
    110: "TCRS|Tennessee Consolidated Retirement System", 111: "UCRP|UC|UC Regents",
    112: "URS|Utah Retirement Systems", 113: "VSERS", 114: "VSTRS", 115: "VRS", 117: "LEOFF",
    120: "Washington SERS", 125: "WRS|SWIB|Wisconsin ETF", 126: "WRS|Wyoming Retirement System",
    127: "CORP", 128: "CMERS", 129: "MFPRSI", 130: "MPERS", 131: "LSERS", 133: "Minnesota PERA",
    134: "OPPRS", 135: "URS|Utah Retirement Systems", 136: "PMRS", 137: "ACERA", 138: "KCERA",
    139: "LACERS", 140: "LAFPP", 141: "LADWP|WPERP", 142: "OCERS", 143: "SCERS", 144: "SDCERS",
    145: "MEABF", 146: "PABF", 147: "CCPF|Cook County Pension Fund", 149: "FDNY|NYCFPF",
    150: "NYPD|NYCPPF", 151: "CMERS", 153: "DPFP", 156: "SCERS", 158: "Metro Nashville",
    162: "OSERS", 197: "Louisiana MERS", 198: "OkMRF", 199: "VMERS", 204: "HMEPS", 206: "FABF",
    207: "KCPSRS", 208: "HPOPS", 210: "OFPRS", 211: "BERS", 215: "LABF", 233: "LOPFI",
}  # fmt: skip
