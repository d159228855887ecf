-- Leases, and the end of the frontier's script. A URL keeps the token of its last lease, and a call with any other does nothing.
local function leased(key, token)
  local url = find(key)
  return url and isLeased(url) and url.token == tonumber(token) and url
end

-- Its worker is gone, and the response may have ended just now.
local function lose(url)
  if url.state == HOLDING then
    local host = hostNamed(url.host)
    host.busy, host.due = host.busy - 1, math.max(host.due, now + host.spacing)
  end
  leave(url)
end

function ops.lease(most, duration)
  for _, timed in ipairs({ LEASES, DELAYED }) do
    for _, key in ipairs(overdue(timed)) do
      local url = find(key)
      lose(url)
      enter(url, READY)
    end
  end
  for _, name in ipairs(overdue(RESTING)) do
    hostNamed(name)
  end

  local leases = {}
  for i = 1, tonumber(most) do
    placeHosts()
    local name = call('ZRANGE', DUE, '0', '0')[1]
    if not name then
      break
    end

    -- Tokens follow the clock, so that none comes twice even if a failover loses the last ones.
    shard.token = math.max(shard.token + 1, now)
    local host = hostNamed(name)
    local url = find(bestOf(host):sub(-KEY_LENGTH))
    leave(url)
    url.token = shard.token
    enter(url, HOLDING, duration)
    host.busy, host.due, host.last = host.busy + 1, now + host.spacing, url.token
    leases[i] = struct.pack('>dBi4i4c8', url.token, url.attempts, host.strikes, url.depth, url.rank) .. url.rest
  end
  return leases
end

function ops.renew(key, token, duration)
  return leased(key, token) and call('ZADD', LEASES, now + duration, key) and 1 or 0
end

function ops.free(key, token, wait, spacing, connections, strikes, aside)
  local url = leased(key, token)
  if url and url.state == HOLDING then
    url.state = LEASED
    save(url)
    local host = hostNamed(url.host)
    host.busy, host.due, host.last = host.busy - 1, math.max(host.due, now + wait), 0
    host.spacing, host.connections = tonumber(spacing), tonumber(connections)
    host.strikes = strikes == '' and 0 or host.strikes + strikes
    if aside ~= '' then
      host.aside = 1
      call('HSET', ASIDE, host.name, aside)
    end
  end
end

-- Returns nothing for a dead token, the URL if a shorter path to it was found meanwhile, and otherwise 1.
function ops.settle(key, token, depth, state, delay, attempted, reason)
  local url = leased(key, token)
  if not url then
    return
  end
  if url.state == HOLDING then
    -- The host got no request. Unless another has been made since, it need not wait out its spacing.
    local host = hostNamed(url.host)
    host.busy, host.due = host.busy - 1, host.last == url.token and math.min(host.due, now) or host.due
  end
  if attempted == '1' then
    url.attempts, url.reason = math.min(url.attempts + 1, 255), reason
  end
  leave(url)
  enter(url, tonumber(state), delay)
  return (url.state == DONE or url.state == SKIPPED) and url.depth < tonumber(depth)
    and struct.pack('>i4c8', url.depth, url.rank) .. url.rest or 1
end

-- Redis has lost this settlement, and perhaps its lease too.
function ops.settleAgain(key, token, depth, state, ...)
  if not ops.settle(key, token, depth, state, ...) and tonumber(state) == DONE then
    ops.markDone(key, depth)
  end
end

function ops.remove(key)
  local url = find(key)
  if url then
    lose(url)
    return call('HDEL', URLS, key)
  end
end

local function lowest(key)
  return tonumber(call('ZRANGE', key, '0', '0', 'WITHSCORES')[2])
end

local replies = run()
saveHosts()

-- When there will next be something to lease, or 0 if there never will.
local turn = lowest(DUE)
local soonest = turn and math.min(shard.soonest > 0 and shard.soonest or now, now)
  or math.min(lowest(RESTING) or math.huge, lowest(DELAYED) or math.huge, lowest(LEASES) or math.huge)
soonest = soonest == math.huge and 0 or soonest
local wait = math.max(soonest - now, 0)

-- Workers sleep until the time that they were last told, so they must hear of an earlier one, and of the shard's running dry.
if soonest ~= shard.soonest and (shard.soonest == 0 or soonest == 0 or math.max(soonest, now) < shard.soonest) then
  local channel, sender = ARGV[2]:match('(%S+) (.*)')
  redis.pcall('PUBLISH', channel, string.format('%s %d', sender, wait))
end

-- A URL may rest on a command, such as a new seed. Whoever leases here learns how many commands those who added had seen.
shard.soonest, shard.told = soonest, math.max(shard.told, tonumber(ARGV[3]))
local changes = {}
for i, field in ipairs(FIELDS) do
  if shard[field] ~= (tonumber(stored[i]) or 0) then
    changes[#changes + 1] = field
    changes[#changes + 1] = shard[field]
  end
end
if #changes > 0 then
  call('HSET', STATE, unpack(changes))
end

replies[#replies + 1] = {
  soonest == 0 and -1 or wait, turn or now, shard.work, shard.told,
  shard.queued, call('ZCARD', LEASES), call('ZCARD', PARKED),
}
return replies
