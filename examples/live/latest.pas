// A running recorder's latest readings, in Delphi. It has not been run.
// uses System.Net.HttpClient, System.JSON
var Client := THTTPClient.Create;
var Latest := TJSONObject.ParseJSONValue(Client.Get('http://127.0.0.1:8008/api/latest').ContentAsString);
for var Channel in Latest.GetValue<TJSONArray>('channels') do
  if Channel.GetValue<string>('state') = 'ok' then Writeln(Channel.GetValue<Double>('value'):0:2);
Latest.Free;
Client.Free;
