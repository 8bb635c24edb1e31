"""Input as people write it is read as they meant it, or draws a message that names the line."""

import io
import re
import unicodedata
import warnings

import pytest

import slopes_constraints as sc


def read(content, name="a.txt", **options):
    """Return the model's text and the warnings."""
    stream = io.BytesIO(content if isinstance(content, bytes) else content.encode())
    stream.name = name
    with warnings.catch_warnings(record=True, action="always") as caught:
        model = sc.read(stream, **options)
    assert all(warning.category is sc.InputWarning for warning in caught)
    return str(model), "\n".join(str(warning.message) for warning in caught)


def check(content, name, meant, doubt):
    text, doubts = read(content, name)
    with warnings.catch_warnings(action="ignore"):
        assert text == str(sc.parse(meant))
    assert re.search(f"{name}, line {doubt}", doubts) if doubt else not doubts


PAIR = "x + y = 3; x - y = 1"


@pytest.mark.parametrize(
    ("content", "meant", "doubt"),
    [
        ("3 apples - 2 pears\n + 4z = 12", "3apples - 2pears + 4z = 12", None),
        ("3 apples\n - 2 pears\n = 12", "3apples - 2pears = 12", None),
        ("wheels\n = 4 cars + 2 bikes", "wheels = 4cars + 2bikes", None),
        ("x +\ny =\n3\nx - y = 1", PAIR, None),
        ("x + y = 1\n + 2\nx \\\n - y = 1", PAIR, None),
        ("2(x +\n y) = 6  # twice\n# and\nx - (2\n - 1) = y", PAIR, None),
        ("natural x,\n y\nx + y = 3,\nx - y = 1.", PAIR, None),
        ("x = 1\n (mod 3)", "x = 1 mod 3", None),
        ("maximize\n 2x\n + y\nsubject to\n -x + y <= 3", "maximize 2x + y; -x + y <= 3", None),
        ("x + y = 3   (1)\nx - y = 1   (2)", PAIR, None),
        ("x + y = 3 (1)\nx - y = 1 (2)", PAIR, None),
        ("x + y = 3\t(4.1)\nx - y = 1\t(4.2)", PAIR, None),
        ("x + y = 3 ...... (i)\nx - y = 1 ---- (ii)", PAIR, None),
        ("x + y = 3 [7]\nx - y = 1 (Eq. 9)", PAIR, None),
        ("x + y = 3 (a)\nx - y = 1 (b)", PAIR, None),
        ("x + y = 3   (7)\nx - y = 1", PAIR, r"1: \(7\) is taken for a label"),
        ("x + y = 3 (heads)\nx - y = 1 (tails won)", PAIR, r"2: \(tails won\) is taken"),
        ("x = 3 (2)", "x = 6", r"1: \(2\) is read as part"),
        ("x = 3(2); y = 2 * (3); z = 4 - (1)", "x = 6; y = 6; z = 3", None),
        ("(1) x + y = 3\n(2) x - y = 1", PAIR, None),
        ("(a) x + y = 3\n(b) -y + x = 1", PAIR, None),
        ("(5) x + y = 3\n(6) x - y = 1", PAIR, r"1: \(5\) is taken"),
        ("(2) x + y = 3", "2x + y = 3", r"1: \(2\) is read as part"),
        ("1. x + y = 3\n2) x - y = 1", PAIR, None),
        ("• x + y = 3\n* x - y = 1", PAIR, None),
        ("Eq 1: x + y = 3\ncarbon atoms: x - y = 1", '"Eq 1": x + y = 3; "carbon atoms": x - y = 1', None),
        ("1 x + y = 3\n2 x - y = 1", "x + y = 3; 2x - y = 1", "1: the lines start with 1, 2"),
        ("- x + y = 3\n- x - y = 1", "-x + y = 3; -x - y = 1", "1: the - that starts"),
        ("- x + y\n = 3\n- x - y = 1", "-x + y = 3; -x - y = 1", "1: the - that starts"),
        ("x = 3\n-y +\n z = 1", "x = 3; -y + z = 1", "2: .*start of a new"),
        ("-apples\n+ 2pears = 20", "-apples + 2pears = 20", None),
        ("CH4 + O2 = CO2 + H2O", "CH4 + O2 - CO2 = H2O", "1: .*reaction"),
        ("a) 3x + 4 = 19\nb) 5x = 35", "x = 5; x = 7", "2: .*solved together"),
        ("0 <= x\n   + y <= 3", "0 <= x; y <= 3", r"2: this line starts with \+"),
        ("x + y = 3\n-x + y = 1", "x + y = 3; -x + y = 1", None),
        ("Exercise 4\nx + y = 3", "x + y = 3", "1: 'Exercise 4' is passed over"),
        ("Exercise 4\n-x + y = 3", "-x + y = 3", "1: 'Exercise 4' is passed over"),
        ("Balance\n-x + y = 3", "-x + y = 3", "1: 'Balance' is passed over"),
        ("My two sums\nx + y = 3", "x + y = 3", None),
        ("x = 1\nLimits\n-x + y = 3", "x = 1; Limits - x + y = 3", "2: Limits is read as a term"),
        ("3x + 2y = 12 dollars", "3x + 2y = 12*dollars", "1: dollars is read as a variable"),
        ("3 apples = 2 pears", "3apples = 2pears", None),
        ("x + y = 2.500", "x + y = 5/2", "1: 2.500 is read as 2.5"),
        ("x + y + xy = 3", "x + y + xy = 3", "1: xy is one variable"),
        ("x + y = 3\n\u0445 - y = 1", "x + y = 3; \u0445 - y = 1", "2: .* two variables"),
        ("x + y + z = 9\nx, y, z > 0", "x + y + z = 9; x >= 1; y >= 1; z >= 1", None),
        (
            "cars, bikes <= 2z + 1\ncars = 1",
            "natural cars, bikes; cars <= 2z + 1; bikes <= 2z + 1; cars = 1",
            None,
        ),
        ("a, b = 1 mod 3", "a = 1 mod 3; b = 1 mod 3", None),
        ("x + y = 3\nAlso, x >= 2", "x + y = 3; Also >= 2; x >= 2", "2: Also is read as a variable"),
        ("Apples, pears,\nx >= 2", "x >= 2", None),
        ("① x + y = 3\n②x - y = 1", PAIR, None),
        ("x = item#2", "x = item", "1: # starts a comment"),
        ("-5 <= x <= 5\n2x + 6 = 0", "-5 <= x <= 5; 2x + 6 = 0", "1: .*'integer x'"),
        ("y = 1\nx + 2y = -3", "y = 1; x + 2y = -3", "2: .*'integer x, y'"),
        ("natural x\nx >= -5; y > -1", "x >= -5; y >= 0", None),
        ("किताब + ज्ञान = 3", '"किताब" + "ज्ञान" = 3', None),
        (unicodedata.normalize("NFD", "café + 한 = 3") + "\ncafé = 1", "café + 한 = 3; café = 1", None),
        ("2H₂ + O₂ = 3", '2"H₂" + "O₂" = 3', None),
        ("# Größe\n".encode("cp1252") + "x ≤ 3".encode(), "x <= 3", None),
        ("ш + ю = 3".encode("cp1251"), "ø + þ = 3", "1: .*--encoding"),
    ],
)
def test_text(content, meant, doubt):
    check(content, "a.txt", meant, doubt)


SHOP = "3x + 2y = 12"
BURNING = "CH4 + 0*O2 - CO2 = 0; 4CH4 - 2H2O = 0; 2O2 - 2CO2 - H2O = 0"


@pytest.mark.parametrize(
    ("content", "meant", "doubt"),
    [
        ("what,x,y,rhs\nvalue,1,5,12\n# of coins,1,1,4", "x + 5y = 12; x + y = 4", "3: .*read as a row"),
        ('what,x,y,rhs\n"# of coins",1,1,4', "x + y = 4", None),
        ("what,x,y,rhs\nvalue,3,2,12\n# old,1,1,4", SHOP, "3: .*passed over as a comment"),
        ("what,x,y,rhs\n#1,3,2,12", SHOP, None),
        ("0,1,2\n1,1,-2", "0x1 + x2 + 2x3 = 0; x1 + x2 = 2x3", "1: .*--header"),
        (",0,1\n0,1,-2", '"0" = 2"1"', None),
        (",5,10,total\nvalue,5,10,25", '5"5" + 10"10" = 25', "1: total is read as the right"),
        ("index,x,y,z,w\n0,1,1,-2,0\n1,0,1,1,-3", "x + y = 2z; y + z = 3w", None),
        ("Unnamed: 0,x,y,rhs\n0,3,2,12", SHOP, None),
        ("id,x,y,rhs\n17,3,2,12", SHOP, "1: .*passed over as labels"),
        ("year,x,y\n2020,1,-1", "2020year + x = y", "1: .*--label-columns 1"),
        ("#,name,x,y,rhs\n1,first,3,2,12", SHOP, None),
        ("x,y,right-hand side\n3,2,12", SHOP, None),
        ("x,y,R.H.S. (kg)\n3,2,12", SHOP, None),
        ("x,y,Total cost\n3,2,12", SHOP, "1: .*--rhs"),
        ("box,kg,eur\nsmall,2,-5\nTarget,4,-10", "2kg = 5eur; 2kg = 5eur", "3: .*transpose"),
        ("x,y,b\n3,2,12", SHOP, "1: .*--rhs"),
        ("a,b\n3,-2", "3a = 2b", None),
        ("x,y,total\n1,1,-1", "x + y = total", "1: .*read as a variable"),
        ("x,y,Betrag\n3,-2,12", "3x - 2y + 12Betrag = 0", "1: .*--rhs last"),
        ("3,2,12", "3x1 + 2x2 + 12x3 = 0", "1: .*--rhs last"),
        ("x,y,,limit\n3,2,<=,12\n1,,>=,1", "3x + 2y <= 12; x >= 1", None),
        ("x,y,Min,Max\n3,2,1,12", "3x + 2y + Min = 12", "1: Min is read as a variable"),
        ("lower bound,x,rhs\n3,2,12", '3"lower bound" + 2x = 12', "1: lower bound is read as a variable"),
        ("x,y,at most\n3,2,12", "3x + 2y <= 12", None),
        ("x,y,rhs,notes\n3,2,12,from the book", SHOP, None),
        ("x,y,rhs,notes\n3,2,12,x >= 1", SHOP, "2: the remark"),
        (",CH4,O2,CO2,H2O\nC,1,,-1,\nH,4,,,-2\nO,,2,-2,-1", BURNING, None),
        ("element;a;b\nNa;1;-2\nN;;", "a = 2b", None),
        ("x,y,z\n1,-1,0\n1,,-1", "x = y; x = z", "3: cell 2 is empty"),
        ("what,x,y,rhs\nvalue,3,2,12\ncost,1,1,", f"{SHOP}; x + y = 0", "3: the right-hand side is empty"),
        ("metabolite,r1,r2,r3\natp,1,-1,0\n3pg,0,1,-1", "r1 = r2; r2 = r3", None),
        ("x,y,rhs\n3kg,2,12", "2y = 12", "1: .*passed over as labels"),
        ('"x" "y" "rhs"\n"value" 3 2 12', SHOP, None),
        ("C,1,-1\nH,4,-2", "x1 = x2; 2x1 = x2", None),
        ("| x | y | rhs |\n|---|---|---|\n| 3 | 2 | 12 |", SHOP, None),
        ("Week 12\n,x,y,rhs\n,3,2,12", SHOP, "1: .*title"),
        ("größe;café;rhs\n3;2;12".encode("cp1252"), "3größe + 2café = 12", None),
    ],
)
def test_tables(content, meant, doubt):
    check(content, "a.csv", meant, doubt)


@pytest.mark.parametrize(
    ("content", "options", "meant"),
    [
        ("0,1,2\n1,1,-2", {"header": True}, '"0" + "1" = 2"2"'),
        (
            "0,1,2\n1,1,-2",
            {"header": False, "label_columns": 0, "rhs": "none"},
            "0x1 + x2 + 2x3 = 0; x1 + x2 = 2x3",
        ),
        ("index,x\n0,1\n1,-1", {"label_columns": 0, "rhs": "none"}, "0index + x = 0; index = x"),
        ("year,x,y\n2020,1,-1", {"label_columns": 1}, "x = y"),
        ("sum,x,y\n12,3,2", {"rhs": "sum"}, SHOP),
        ("x,y,\n3,2,12", {"rhs": "last"}, SHOP),
        ("x,y,total\n1,1,-1", {"rhs": "none"}, "x + y = total"),
        ("ш,ю\n1,-1".encode("cp1251"), {"encoding": "cp1251"}, "ш = ю"),
    ],
)
def test_an_option_settles_the_doubt(slopes, tmp_path, content, options, meant):
    assert read(content, "a.csv", **options) == (str(sc.parse(meant)), "")
    path = tmp_path / "a.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    spelt = {key: ("no", "yes")[value] if key == "header" else value for key, value in options.items()}
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in spelt.items()]
    assert slopes("solve", str(path), *flags) == slopes("solve", meant)


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("parallel_threads 2 convert_equations no_coord_transf DualMode HilbertBasis", None),
        ("expansion_degree 5\ndecimal_digits 20", None),
        ("Equations", "3: Equations is not computed; solving gives the Hilbert basis"),
        ("grading 1 1\nLatticePoints", "4: LatticePoints is not computed.*degree 1"),
    ],
)
def test_normaliz_options_and_goals(content, doubt):
    check(f"amb_space 2\nequations 1 2 -3\n{content}", "a.in", "2x[1] = 3x[2]", doubt)


def test_a_title_with_numbers_is_not_dropped_in_silence():
    check("equations 1\namb_space 2 equations 1 2 -3", "a.in", "2x[1] = 3x[2]", "1: .*passed over")


@pytest.mark.parametrize(
    "text",
    ["x + y\nx = 1", "x = 1\n2. + y", "if b: x = 1", "x + y = 3 +\n2. x = 1", "x in {3..1}", 'x + "" = 1'],
)
def test_what_cannot_be_read_is_refused(text):
    with pytest.raises(sc.ParseError):
        sc.parse(text)


def test_the_command_prints_a_warning_and_answers(slopes):
    status, out, err = slopes("solve", "-5 <= x <= 5; 2x + 6 = 0")
    assert (status, out) == (0, "No solutions.\n")
    assert re.fullmatch(r"slopes: warning: line 1: .*'integer x'.*\n", err)


def test_many_doubts_of_one_kind_are_counted():
    _, doubts = read("".join(f"x{k} >= -1\n" for k in range(50)))
    assert len(doubts.splitlines()) == 3
    assert "47 more like it, up to line 50" in doubts


def test_a_warning_points_at_the_caller():
    with pytest.warns(sc.InputWarning) as caught:
        sc.solve("x = -1")
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", "x,y\n1,-1\n"),
        ("a.txt", "x = 10^99999\n"),
        ("a.in", "amb_space 2 equations 1 1 -1"),
        ("a.json", sc.to_json(sc.solve("x = y"))),
    ],
)
def test_the_time_limit_covers_reading(slopes, tmp_path, name, content):
    path = tmp_path / name
    path.write_text(content)
    with pytest.raises(sc.LimitExceeded):
        sc.read(path, time_limit=0)
    # The fault at the end is never reached.
    path.write_text(content + '\n"?')
    assert slopes("solve", str(path), "--time-limit", "0")[0] == 3
    assert slopes("solve", str(path))[0] == 1


def test_the_time_limit_covers_parsing():
    with pytest.raises(sc.LimitExceeded):
        sc.solve("x = 10^99999\n?", time_limit=0)


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        ("Cu + HNO3 --> Cu(NO3)2 + NO + H2O", "for each element"),
        ("x = 1\nLet a = number of adult tickets", "start it with #"),
        ("2,50x + 1,20y = 20,90", "decimal point"),
        ("Maximise P = 3x + 2y\nx <= 2", "without a name"),
        ('Item,a,b,Total\nCost,"$1,200.00",$300.00,"$6,000.00"\nUnits,1,1,8', "not a number"),
        ("Ca(OH)2 + HCl = CaCl2 + H2O", "line 1.*to balance a reaction"),
        ("H2 + I2 <=> HI", "line 1.*to balance a reaction"),
        ("Coins\nA purse holds 20 coins.\nx + y = 20", "line 2.*if it is prose"),
        ("x + y = 3\nx, y ∈ Z", "line 2.*'integer x, y'"),
        ("x + y = 3\n0 <= x, y <= 2", "line 2.*bound each variable"),
        ("x + y = 3\nx, y <= 2 <= z", "line 2.*expected ';'"),
        ("x + y = 3\nx, 2y >= 2", "line 2.*found ','"),
        ("apples\uff1dpears\nx = 1", "line 1.*write = for"),
        ("€3 x + €2 y = 12", "line 1.*leave out the currency"),
    ],
)
def test_a_refusal_says_what_to_write(content, advice):
    with pytest.raises(sc.ParseError, match=advice):
        read(content, "a.csv" if "Item" in content else "a.txt")
