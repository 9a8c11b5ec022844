// A running recorder's latest readings as an Excel table. Not run in Excel.
// Choose Data > Get Data > From Other Sources > Blank Query, open the Advanced Editor and paste this in.
// If Excel asks how to sign in, choose Anonymous. Data > Refresh All reads again.
let
    Feed = "http://127.0.0.1:8008",
    Token = "",
    Headers = if Token = "" then [] else [Authorization = "Bearer " & Token],
    Latest = Json.Document(Web.Contents(Feed, [RelativePath = "api/latest", Headers = Headers, IsRetry = true])),
    Channels = Table.FromRecords(Latest[channels], {"name", "unit", "value", "state"}),
    Time = if Latest[time] = null then null else DateTimeZone.ToLocal(DateTimeZone.FromText(Latest[time])),
    Timed = Table.AddColumn(Channels, "time", each Time, type nullable datetimezone),
    Marked = Table.AddColumn(Timed, "simulated", each Latest[simulated], type logical)
in
    Table.TransformColumnTypes(Marked, {{"name", type text}, {"unit", type text}, {"value", type number}, {"state", type text}})
