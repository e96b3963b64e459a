def test_generate_and_convert_through_a_workbook(command):
    command("generate", "--terminal", "--seed", 4, "-o", "day.xlsx")
    assert command("convert", "day.xlsx")[1] == command("generate", "--terminal", "--seed", 4)[1]
