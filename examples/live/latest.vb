' A running recorder's latest readings, in Visual Basic .NET. For Visual Basic 6, take Fetch and SplitRow from latest.bas. It has not been run.
Dim client As New Net.Http.HttpClient()
Dim latest = Text.Json.JsonDocument.Parse(Await client.GetStringAsync("http://127.0.0.1:8008/api/latest"))
For Each channel In latest.RootElement.GetProperty("channels").EnumerateArray()
    If channel.GetProperty("state").GetString() = "ok" Then Console.WriteLine(channel.GetProperty("value").GetDouble())
Next
