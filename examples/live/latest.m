% A running recorder's latest readings, in MATLAB. It has not been run.
latest = webread("http://127.0.0.1:8008/api/latest");
oven = latest.channels(strcmp({latest.channels.name}, "Oven")).value;  % [] when there is no reading
