-- For wrk: posts the lines of a file in turn, then prints the totals.
local requests, sent = {}, 0

function init(args)
  for body in io.lines(args[1]) do
    requests[#requests + 1] = wrk.format("POST", nil, nil, body)
  end
end

function request()
  sent = sent + 1
  return requests[sent % #requests + 1]
end

function done(summary)
  local e = summary.errors
  print(summary.duration, summary.requests, e.connect + e.read + e.write + e.status + e.timeout)
end
