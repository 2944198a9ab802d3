"""Text files as people save them. Each is the same small table, or is refused with the cause."""

import pytest

from symbolic_pensions.tables.readers import SIZE_LIMIT, read_select_table, read_table

RATES = {60: 0.2, 61: 0.5, 62: 1}
OTHER = {60: 0.1, 61: 0.25, 62: 1}


@pytest.mark.parametrize(
    "text",
    [
        "age,q\n60,0.2\n61,0.5\n62,1\n",
        "age,q\n6.0E+01,0.2\n61.000,0.5\n62.0,1\n",
        "age,q (100% male)\n60-61,0.2\n61–62,0.5\n62 and over,1\n",
        "age,qx_per_1000\n60,200\n61,500\n62,1000\n",
        "60,0.2\r61,0.5\r62,1",
        "AGE\tQ(X)\r\n60\t.2\r\n61\t5E-1\r\n62+\t1.0\r\n",
        "qx,age\n1,62\n0.5,61\n0.2,60\n",
        "sep=;\nAlter;q_x\n60 Jahre;0,2\n61 Jahre;0,5\n62 Jahre und älter;1\n",
        'age,qx\n60,"0,2"\n61,"0,5"\n62,1\n',
        "Life table, 2020, at 2.3 percent\n\nage,qx\n\n60,0.2\n61,0.5\n\n62,1\n63,\n,\nUs, 2021\nTotal,1.7\n",
        "age,1000 qx\n60,200\n61,500\n62,1000\n",
        "age;qx (‰)\n60;200,0\n61;500\n62;1.000\n",
        'age,deaths per 100000\n60,"20,000"\n61,"50,000"\n62,"100,000"\n',
        "Rates per 1,000\nage,qx\n60,200\n61,500\n62,1000\n",
        "age,qx\n,per mille\n60,200\n61,500\n62,1000\n",
        "age,q (%)\n60,20\n61,50\n62,100\n",
        "age,q %\n60,20%\n61,50 %\n62,100%\n",
        "age,qx in %\n60,20\n61,50\n62,100\n",
        'x,lx\n60,"2,000"\n61,"1,600"\n62,800\n63,0\n',
        "x;l(x)\n60;2.000\n61;1.600\n62;800\n63;0\n",
        "x;lx;Lx\n60;2\u00a0000,0;1800\n61;1'600,0;1200\n62;800;400\n63;0;0\n",
        "age,px\n60,0.8\n61,0.5\n62,0\n",
        "age,mx,qx,lx,dx,ex\n60,0.22,0.2,100,20,1.7\n61,0.67,0.5,80,40,1\n62,2,1,40,40,0.5\n",
        ",age,rate\n0,60,0.2\n1,61,0.5\n2,62,1\n",
        "A table for 2020\n\n  Age   1000 qx\n   60       200\n   61       500\n  62+      1000\n",
        "age q\n60 0,2\n61 0,5\n62 1\n",
        "| age | qx |\n|---|---|\n| 60 | 0.2 |\n| 61 | 0.5 |\n| 62 | 1 |\n",
        "age,60,61,62\nqx,0.2,0.5,1\n",
        "age,qx,age,qx\n60,0.2,62,1\n61,0.5,,\n",
        "age,qx\n60,0.2\n61,0.5\nPage 2\nage,qx\n62,1\n",
        "age,qx\n60,0.2\n61,0.5\n62,1\n63,1\n64,0\n",
        "Age,Mortality\nx,qx\n60,0.2\n61,0.5\n62,1\n",
        "age,q\n≤ 60,0.2\n61,0.5\n62 ou mais,1\n",
        "age,q\nunder 61,0.2\n61,0.5\nover 61,1\n",
        "age,q\n60 and younger,0.2\n61,0.5\n62 a více,1\n",
        "age q\n<= 60 0.2\n61 0.5\n62 or more 1\n",
        "age,q\n60,0.2\n61,0.5\n62,1\n63,#N/A\n",
        "age,lx\n58,0\n59,0\n60,100\n61,80\n62,40\n63,0\n",
        "ANB,G2x,qx\n60,0.015,0.2\n61,0.015,0.5\n62,0.015,1\n",
        "age,service,rate\n60,0,0.2\n61,1,0.5\n62,2,1\n",
        "Ikä,Kuolemanvaara\n60,0.2\n61,0.5\n62,1\n",
    ],
)
def test_layouts(saved, text):
    assert read_table(saved(text)).rates == RATES


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(saved, encoding):
    text = "Âge;männlich ‰;weiblich ‰\n60;200;100\n61;500;250\n62;1000;1000\n"
    assert read_table(saved(text, encoding), "männlich").rates == RATES


@pytest.mark.parametrize(
    "text",
    [
        "age,male,female\n60,0.2,0.1\n61,0.5,0.25\n62,1,1\n",
        "age,qx_male,lx_female\n60,0.2,100\n61,0.5,90\n62,1,67.5\n63,,0\n",
        "sex,age,q\nMale,60,0.2\nFemale,60,0.1\nMale,61,0.5\nFemale,61,0.25\nMale,62,1\nFemale,62,1\n",
        "sex,age,q\nMale,60,0.2\n,61,0.5\n,62,1\nFemale,60,0.1\n,61,0.25\n,62,1\n",
        "Males\nage,q\n60,0.2\n61,0.5\n62,1\n\nFemales\nage,q\n60,0.1\n61,0.25\n62,1\n",
        "age,q\nMales\n60,0.2\n61,0.5\n62,1\nFemales\n60,0.1\n61,0.25\n62,1\n",
        "Males\nage,q\n60,0.2\n61,0.5\n62,1\nFemales\n60,0.1\n61,0.25\n62,1\n",
        "Males,,,Females,\nage,qx,,age,qx\n60,0.2,,60,0.1\n61,0.5,,61,0.25\n62,1,,62,1\n",
        ",,Males,,Females\nage,qx,ex,qx,ex\n60,0.2,2,0.1,3\n61,0.5,1,0.25,2\n62,1,1,1,1\n",
        "age,Males,,Females,\n,lx,qx,lx,qx\n60,10,0.2,10,0.1\n61,8,0.5,9,0.25\n62,4,1,7,1\n",
        "Male table,,Female table,\n,,,\n,,,\nAge,qx,Age,qx\n60,0.2,60,0.1\n61,0.5,61,0.25\n62,1,62,1\n",
        "Males,,Females,\nSource: us,,,\nAge,qx,x,q\n60,0.2,60,0.1\n61,0.5,61,0.25\n62,1,62,1\n",
        "age,male,female\n60,1000,1\n61,800,0.9\n62,400,0.675\n63,0,0\n",
        "Age  Male  Female\n 60  0.20    0.10\n 61  0.50    0.25\n 62  1.00    1.00\n 63          1.00\n",
    ],
)
def test_two_sexes_need_a_choice(saved, text):
    with pytest.raises(ValueError, match=r"(?i)2 tables.*--column.*male.*female"):
        read_table(saved(text))
    assert read_table(saved(text), "male").rates == RATES
    assert read_table(saved(text), "FEMALES").rates == OTHER


def test_words_pick_a_year_and_a_column(saved):
    path = saved("Year,x,q(x),l(x)\n2020,60,0.2,10\n2020,61,0.5,9\n2021,60,0.1,10\n2021,61,0.3,7\n")
    assert read_table(path, 2021).rates == read_table(path, "qx, Year 2021").rates == {60: 0.1, 61: 0.3}
    assert read_table(path, "2021 lx").rates == read_table(path, "2021 column D").rates == {60: 0.3}
    with pytest.raises(ValueError, match=r"'qx' fits 2 tables.*Year 2020.*Year 2021"):
        read_table(path, "qx")
    with pytest.raises(ValueError, match="no table fits '2022'"):
        read_table(path, "2022")


@pytest.mark.parametrize("code", ["{}", "{}.0"])
def test_codes_pick_a_table(saved, code):
    groups = [(male, smoker) for male in (0, 1) for smoker in (0, 1)]
    rows = [f"{x},{code.format(m)},{s},0.{m}{s}{x}" for m, s in groups for x in (60, 61)]
    path = saved("\n".join(["age,male,smoker,qx", *rows]))
    assert read_table(path, "male 1 smoker 0").rates == {60: 0.106, 61: 0.1061}
    with pytest.raises(ValueError, match="fits 2 tables"):
        read_table(path, "male 1")


@pytest.mark.parametrize(
    "text",
    [
        "age,good,bad\n60,0.2,#REF!\n61,0.5,#REF!\n62,1,x\n",
        "age,good,age,bad\n60,0.2,60,0.1\n61,0.5,6l,0.2\n62,1,60,0.3\nTotal,1.7,63,0.4\n",
        "age,bad\n60,0,2\n61,0,5\n\nage,good\n60,0.2\n61,0.5\n62,1\n",
    ],
)
def test_a_fault_in_one_column_does_not_block_another(saved, text):
    assert read_table(saved(text), "good").rates == RATES
    with pytest.raises(ValueError, match=r"line \d"):
        read_table(saved(text), "bad")


def test_footnotes_with_numbers_are_not_rows(saved):
    assert read_table(saved("age,q\n60,0.2\n61,0.5\nTotal,0.7\n\nDiscount,0.04\n")).rates == {
        60: 0.2,
        61: 0.5,
    }


def test_a_very_wide_file_is_refused(saved):
    with pytest.raises(ValueError, match="limit of 2,000 columns"):
        read_table(saved("age" + ",q" * 2000 + "\n60" + ",0.1" * 2000))
    assert read_table(saved("age,q" + "," * 3000 + "\n60,0.2\n61,0.5\n62,1\n")).rates == RATES


def test_a_long_file_is_read_on_only_if_it_starts_as_a_table(saved):
    members = "".join(f"{n},Member {n},{20 + n * 7 % 45},{30_000 + n * 13}\n" for n in range(4000))
    with pytest.raises(ValueError, match=r"no table found.*first 3,000 rows"):
        read_table(saved("id,name,age,salary\n" + members))
    years = "".join(f"{year},{x},0.{year}\n" for year in range(1981, 2022) for x in range(100))
    assert read_table(saved("year,age,rate\n" + years), "2021").rates == dict.fromkeys(range(100), 0.2021)


def test_columns_with_one_name_are_told_apart_by_place(saved):
    path = saved("age,q,q\n60,0.2,0.1\n61,0.5,0.25\n62,1,1\n")
    with pytest.raises(ValueError, match='"q, column B", "q, column C"'):
        read_table(path)
    assert read_table(path, "q, column C").rates == OTHER


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("name,salary\nAnn,100\n", "no table found"),
        ("month,q\n1,0.1\n2,0.2\n", "no table found"),
        ("age,survival\n60,0.9\n61,0.8\n", "no table found"),
        ("age,mx\n60,0.1\n61,0.2\n", "no table found"),
        ("age,q\n60,0.2\n62,1\n", "missing at age 61"),
        ("age,q\n60,0.2\n61,\n62,1\n", "missing at age 61"),
        ("age,q\n60,0.2\n61,1.5\n", "age 61 is 1.5"),
        ("age,q\n60,200\n61,500\n", "1000 qx"),
        ("age,lx\n60,100\n61,101\n", "rises at age 61"),
        ("age,q\n60,0.2\n61,O.5\n", r"'O.5' at age 61 \(line 3\)"),
        ("age,q\n6O,0.2\n61,0.5\n", "'6O' on line 2"),
        ("age,lx\nn/a,100\n61,80\n62,0\n", "'n/a' on line 2"),
        ("age,lx\n60,100\n61,80\n#REF!,0\n", "'#REF!' on line 4"),
        ("age,q\ntwenty,0.2\n21,0.5\n", "'twenty' on line 2"),
        ("age,q\n60,0.2\n61,0.5\nall older ages,1\n", "'all older ages' on line 4"),
        ("age,q\n60,0.2\n61,0.5\n62 (note 1),1\n", "on line 4"),
        ("age,q\n60,0.2\n61,0.5\n#REF!,#REF!\n", "'#REF!' on line 4"),
        ("age,q\n60,0.2\n61,0.5\n62,#N/A\n", "age 62 .* #N/A"),
        ("age,rate\n60,0.2\n61,#DIV/0!\n62,#DIV/0!\n", "age 61 .* #DIV/0!"),
        ("age,q\n60,0.2\n60.5,0.3\n61,0.5\n", "'60.5' on line 3"),
        ("age,q\n0,0.01\n1-4,0.002\n", "'1-4' on line 3"),
        ("age,q\n60,0.2\n61,0.5\n61,0.6\n", "age 61 .* twice"),
        ("age,q\n60,0,2\n61,0,5\n", "line 2 has more values"),
        ("age;lx\n60;100,000\n61;50,000\n62;12\n", "decimal mark or a thousands mark"),
        ("Rates per 1000\nage,q\n20,0.5\n21,0.6\n", "title says per 1000"),
        ("\x89PNG\r\n\0\0\0\rIHDR" + "x" * 40, "not text"),
    ],
)
def test_faults_are_named(saved, text, message):
    with pytest.raises(ValueError, match=f"table.csv: .*{message}"):
        read_table(saved(text))


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(SIZE_LIMIT + 1)
    with pytest.raises(ValueError, match="50 MB"):
        read_table(tmp_path / "large.csv")


def test_a_missing_file():
    with pytest.raises(FileNotFoundError, match="soa:818"):
        read_table("818")


@pytest.mark.parametrize(
    "text",
    [
        "Age,Duration 0,Duration 1,Durations 2+\n60,.1,.15,.2\n61,.3,.4,.5\n62,,.6,.7\n63,,,1\n",
        "x,q[x],q[x]+1,qx+2\n60,.1,.4,.7\n61,.3,.6,1\n",
        "Issue age,Duration 1,Duration 2,Ultimate\n60,.1,.4,.7\n61,.3,.6,1\n",
        "Issue Age,1,2,Ult.,Att. Age\n60,.1,.4,.7,62\n61,.3,.6,1,63\n",
        "Issue age,Duration 1,Duration 2\n60,.1,.4\n61,.3,.6\n\nAge,Ultimate\n62,.7\n63,1\n",
        "Age,Years of service,,\n,0,1,2+\n60,.1,,\n61,.3,.4,\n62,,.6,.7\n63,,,1\n",
    ],
)
def test_select_layouts(saved, text):
    assert read_table(saved(text), selected_at=60).rates == {60: 0.1, 61: 0.4, 62: 0.7, 63: 1}
    assert read_select_table(saved(text)).at(61).rates == {61: 0.3, 62: 0.6, 63: 1}
    assert read_table(saved(text), "column D" if "\n\n" not in text else "ultimate").q(62) == 0.7


def test_an_unclear_select_layout_is_refused(saved):
    with pytest.raises(ValueError, match="'Issue age' or 'Attained age'"):
        read_select_table(saved("Age,Duration 0,Duration 1,Ultimate\n60,.1,.4,.7\n61,.3,.6,1\n"))


@pytest.mark.parametrize(("start", "heading"), [("", "Âge;männlich ‰"), ("\ufeff", "Age;männlich ‰")])
def test_a_stray_byte_does_not_spoil_the_rest_of_a_utf8_file(tmp_path, start, heading):
    text = f"{start}{heading};weiblich ‰\n60;200;100\n61;500;250\n62;1000;1000\n"
    (path := tmp_path / "table.csv").write_bytes(text.encode() + "Relevé".encode("cp1252"))
    assert read_table(path, "männlich").rates == RATES
