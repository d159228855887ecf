using System.Text;
using Seine.Inputs;

namespace Seine.Tests.Inputs;

/// <summary>JSON Lines and CSV.</summary>
public sealed class RecordFileTests : InputTest
{
    [Theory]
    [InlineData("a.jsonl", "{\"id\":1,\"text\":\"Grüße für später\"}\n\n{\"text\":\"a, \\\"b\\\"\",\"id\":\"2\"}\n")]
    [InlineData("a", "{\"id\":1,\"text\":\"Grüße für später\"}\n{\"text\":\"a, \\\"b\\\"\",\"id\":\"2\"}\n")]
    [InlineData("a.csv", "id,text\n1,Grüße für später\n2,\"a, \"\"b\"\"\"\n")]
    [InlineData("a.csv", "sep=;\nExport of May;;\n;;\n ID ; Text ;\n1;Grüße für später;\n;;\n2;a, \"b\";\n")]
    [InlineData("a.csv", "id, text\n1, Grüße für später\n2, \"a, \"\"b\"\"\"\n")]
    [InlineData("a.txt", "text\tid\nGrüße für später\t1\na, \"b\"\t2\n")]
    public void Records_are_the_same_however_their_file_was_saved(string name, string text)
    {
        Assert.All(Savings(text), bytes => Assert.Equal(["1=Grüße für später", "2=a, \"b\""], Read(Save(name, bytes))));
        Assert.Contains("was read as", Assert.Single(Problems).Message);
    }

    [Fact]
    public void A_code_page_is_detected_where_it_first_shows_or_can_be_named()
    {
        const string Russian = "Съешь же ещё этих мягких французских булок, да выпей чаю";
        var cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        var late = Save(
            "late.tsv", cyrillic.GetBytes($"id\ttext\n{string.Concat(Enumerable.Repeat("1\tplain\n", 30_000))}2\t{Russian}\n"));

        Assert.Equal($"2={Russian}", Read(late)[^1]);
        Assert.Equal(["a.txt=Да"], Read(Save("a.txt", cyrillic.GetBytes("Да")), new() { Encoding = "cp1251" }));
    }

    [Fact]
    public void A_stray_byte_or_a_zero_does_not_cost_a_record()
    {
        var path = Save("a.csv", [.. "id,text\n1,déjà été prêt\0\n2,caf"u8, 0xE9, .. "\n"u8]);

        Assert.Equal(["1=déjà été prêt\0", "2=caf\uFFFD"], Read(path));
        Assert.Equal((3, true), (Assert.Single(Problems).Line, Problems[0].IsWarning));
    }

    [Fact]
    public void Bad_json_lines_are_reported_and_the_rest_go_on()
    {
        var path = Save("a.jsonl", """
            {"text":"cut
            {"text":"half \ud83d pair","other":{"text":"inner"}}
            [1]
            {"text":null}
            {"text":"a"}{"text":"b"}
            {"id":null,"text":""}
            """);

        Assert.Equal(["a.jsonl:2=half \uFFFD pair", "a.jsonl:6="], Read(path));
        Assert.Equal([(path, 1), (path, 3), (path, 4), (path, 5)], Problems.Select(problem => (problem.File, problem.Line)));
    }

    [Fact]
    public void Bad_csv_rows_are_reported_and_a_stray_quote_swallows_nothing()
    {
        var path = Save("a.csv", "id,text\n1,\"two\nlines\"\n2,\"open\n3,a,b\n4\n5,\"Hi\" she said\n6,\"cut");

        Assert.Equal(["1=two\nlines", "5=\"Hi\" she said"], Read(path));
        Assert.Equal([4, 5, 6, 8], Problems.Select(problem => problem.Line));
    }

    [Theory]
    [InlineData("a.jsonl", """{"body":"b","meta":{"url":"u","score":1.5}}""")]
    [InlineData("a.jsonl", """{"body":"b","meta.url":"u","meta.score":1.5}""")]
    [InlineData("a.csv", "body,meta.url,meta.score\nb,u,1.5")]
    public void Fields_can_be_chosen_and_a_missing_one_is_named_with_those_that_exist(string name, string text)
    {
        var path = Save(name, text);
        var options = new InputOptions { TextField = "body", IdField = "meta.url", RankField = "meta.score" };

        var record = Assert.Single(InputReader.Read([path], options, Problems.Add));

        Assert.Equal(("b", "u", "1.5"), (record.Text, record.Id, record.Rank));
        Assert.Equal(
            $"{path}: There is no field 'text'. The fields are: body, meta.url, meta.score. "
            + "Name one with InputOptions.TextField.",
            Assert.Throws<InputException>(() => Read(path)).Message);
        Assert.Empty(Problems);
    }

    [Theory]
    [InlineData("[{'text':'a'}]")]
    [InlineData("[\n {'text':'a'},\n {'text':'b'}\n]\n")]
    [InlineData("[{'text':'a'},\r\n{'text':'b'}\r\n]")]
    public void A_json_array_is_refused_with_the_way_to_convert_it(string json) =>
        Assert.Contains("jq -c", Assert.Throws<InputException>(() => Read(Save("a.json", json.Replace('\'', '"')))).Message);

    [Fact]
    public void Any_texts_survive_csv_whatever_their_size()
    {
        var random = new Random(3);
        var texts = Enumerable.Range(0, 2_000)
            .Select(n => "x" + random.GetString("ab,;\" \r\né", random.Next(n % 500 == 0 ? 200_000 : 200)))
            .ToList();
        var path = Save("a.csv", "text\r\n" + string.Concat(texts.Select(text => $"\"{text.Replace("\"", "\"\"")}\"\r\n")));

        Assert.Equal(texts, InputReader.Read([path], new(), Problems.Add).Select(record => record.Text));
    }

    [Theory]
    [InlineData("a.jsonl", "{\"id\":1,\"m\":{\"a\":[1]},\"text\":\"é\\n\\u00e9\"}\n{\"text\":\"b\"}\n")]
    [InlineData("a.csv", "id,text\r\n1,\"é \"\"x\"\"\n y\"\r\n2,b\r\n")]
    public void Any_damage_gives_records_problems_or_a_refusal(string name, string sound)
    {
        var refused = Damage.Of(Encoding.UTF8.GetBytes(sound), 400)
            .Select((bytes, copy) => Record.Exception(() => Read(Save($"{copy}{name}", bytes))))
            .ToList();

        Assert.All(refused, error => Assert.True(error is null or InputException, error?.ToString()));
        Assert.Contains(null, refused);
    }
}
