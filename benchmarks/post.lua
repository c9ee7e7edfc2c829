-- For wrk: posts the lines of a file in turn. Then it prints the totals, and the microseconds a request in the fastest slice.
local ffi = require("ffi")
ffi.cdef("typedef struct { long seconds; int micros; } moment; int gettimeofday(moment *, void *);")

local SLICE = 2000
local requests, sent, now, began, worker = {}, 0, ffi.new("moment"), nil, nil
fastest = 0 -- Global, so that `done` can read it.

function setup(thread)
  worker = thread
end

function init(args)
  for body in io.lines(args[1]) do
    requests[#requests + 1] = wrk.format("POST", nil, nil, body)
  end
end

function request()
  sent = sent + 1
  if sent % SLICE == 100 then -- By then each request follows an answer.
    ffi.C.gettimeofday(now, nil)
    local at = tonumber(now.seconds) * 1e6 + now.micros
    if began and (fastest == 0 or at - began < fastest) then
      fastest = at - began
    end
    began = at
  end
  return requests[sent % #requests + 1]
end

function done(summary)
  local e = summary.errors
  local errors = e.connect + e.read + e.write + e.status + e.timeout
  print(summary.duration, summary.requests, errors, worker:get("fastest") / SLICE)
end
