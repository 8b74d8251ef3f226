"""Invented filings, in the described layout of the Department of Labor's files."""

from tests.warehouse.readers.reading import zipped

# An amendment of the first filing, a plan with no allocation, a 401(k) plan and a short year.
FILINGS = {
    "F_5500": """\
ACK_ID,FORM_PLAN_YEAR_BEGIN_DATE,FORM_TAX_PRD,SPONS_DFE_PN,SPONSOR_DFE_NAME,SPONS_DFE_EIN,\
SPONS_DFE_MAIL_US_STATE,TOT_ACTIVE_PARTCP_CNT,RTD_SEP_PARTCP_RCVG_CNT,BENEF_RCVG_BNFT_CNT,OTHER
2,{year}-07-01,{next}-06-30,001,"ACME, INC.",012345678,OH,3000,1000,100,x
1,{year}-07-01,{next}-06-30,001,"ACME, INC.",012345678,OH,3000,1000,100,x
3,{year}-01-01,{year}-12-31,002,BOLT CO,987654321,TX,200,50,,x
4,{year}-01-01,{year}-12-31,003,BOLT CO,987654321,TX,900,0,0,x
5,{year}-01-01,{year}-03-31,001,COG LLC,555555555,TX,900,0,0,x
""",
    "F_SCH_SB": """\
ACK_ID,SB_EFF_INT_RATE_PRCNT,SB_TOT_FNDNG_TGT_AMT
1,6.29,1000000000
2,6.92,1000000000
3,0.00,20000000
5,7.01,30000000
""",
    "F_SCH_H": """\
ACK_ID,NET_ASSETS_BOY_AMT,NET_ASSETS_EOY_AMT,TOT_CONTRIB_AMT,TOT_DISTRIB_BNFT_AMT
1,900000000,950000000,30000000,50000000
2,900000000,950000000,30000000,50000000
3,15000000,16000000,,
4,7000000,8000000,,
""",
    "F_SCH_R": """\
ACK_ID,PEN_STOCK_PRCNT,PEN_INVST_GRADE_DEBT_PRCNT,PEN_HI_YLD_DEBT_PRCNT
1,55,44.5,0.5
2,55,44.5,0.5
3,,,
""",
}


def schedule_files(year):
    return {
        f"{schedule}_{year}_Latest.zip": zipped(
            {"table.csv": text.format(year=year, next=year + 1), "layout.txt": "Fields"}
        )
        for schedule, text in FILINGS.items()
    }
