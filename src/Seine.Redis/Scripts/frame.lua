-- The start of every script. ARGV is the crawl's id, two words from the caller, three about its mark, and then batches of
-- operations: a name, its number of arguments, how many times it is called, and the arguments of each call.
-- Every key is declared and all share one hash tag, so a slot that is being moved refuses a call whole.
local call = redis.call
local STATE = KEYS[1]

local id, ahead, mark = unpack(call('HMGET', STATE, 'id', 'ahead', ARGV[4]))
if id ~= ARGV[1] then
  return redis.error_reply('GONE')
end

-- A worker names its field, the mark of its last call that was answered, and this call's mark. See WriteJournal.
if ARGV[4] ~= '' then
  mark = mark or '0'
  if tonumber(mark) < tonumber(ARGV[5]) then
    return redis.error_reply('BEHIND ' .. mark)
  elseif tonumber(mark) < tonumber(ARGV[6]) then
    call('HSET', STATE, ARGV[4], ARGV[6])
  end
end

-- Times are microseconds on Redis's clock. No worker's clock is ever compared with another's. Tests set it ahead.
local clock = call('TIME')
local now = clock[1] * 1000000 + clock[2] + (ahead or 0)

-- No call does more than this much housekeeping, so that none holds Redis up for long.
local BATCH = 1000

-- A bulk operation takes a whole batch: where its arguments start in ARGV, and how many calls it stands for.
local ops, bulk = {}, {}

function ops.look() end

local function overdue(key)
  return call('ZRANGEBYSCORE', key, '-inf', now, 'LIMIT', 0, BATCH)
end

-- Returns one list of results for each batch.
local function run()
  local replies, at = {}, 7
  while ARGV[at] do
    local name, arity, count, first = ARGV[at], tonumber(ARGV[at + 1]), tonumber(ARGV[at + 2]), at + 3
    local results = bulk[name] and bulk[name](first, count) or {}
    for i = #results + 1, count do
      results[i] = ops[name](unpack(ARGV, first + (i - 1) * arity, first + i * arity - 1)) or false
    end
    replies[#replies + 1], at = results, first + count * arity
  end
  return replies
end
