-- One shard's URLs, each under a hash of its text. A URL is in one state, and in the one collection that belongs to that state.
-- HOLDING is leased with a connection to its host. Of a URL that is DONE or SKIPPED, only the state and the depth are kept.
local READY, DELAYING, LEASED, DONE, PARKING, HOLDING, SKIPPED = 0, 1, 2, 3, 4, 5, 6
local NEW, KNOWN, SHORTCUT = 0, 1, 2

-- A rank is eight bytes that sort the highest priority first. What follows the fields is the worker's to read.
local BRIEF, FULL, OFFER = '>Bi4', '>Bi4c8I6dBsI2c0', '>i4dc8s'
local KEY_LENGTH = 14

local FIELDS = { 'queued', 'found', 'token', 'work', 'told', 'soonest' }
local stored = call('HMGET', STATE, unpack(FIELDS))
local shard = {}
for i, field in ipairs(FIELDS) do
  shard[field] = tonumber(stored[i]) or 0
end

local function unpackUrl(key, packed)
  local url, at = { key = key }, nil
  url.state, url.depth = struct.unpack(BRIEF, packed)
  if url.state ~= DONE and url.state ~= SKIPPED then
    url.state, url.depth, url.rank, url.found, url.token, url.attempts, url.host, url.reason, at = struct.unpack(FULL, packed)
    url.rest = packed:sub(at)
  end
  return url
end

local function find(key)
  local packed = call('HGET', URLS, key)
  return packed and unpackUrl(key, packed)
end

local function save(url)
  call('HSET', URLS, url.key, (url.state == DONE or url.state == SKIPPED) and struct.pack(BRIEF, url.state, url.depth)
    or struct.pack(FULL, url.state, url.depth, url.rank, url.found, url.token, url.attempts, url.host, #url.reason, url.reason)
      .. url.rest)
end

local function entry(host, rank, found, key)
  return host .. ' ' .. rank .. struct.pack('>I6', found) .. key
end

local function entryOf(url)
  return entry(url.host, url.rank, url.found, url.key)
end

local function isLeased(url)
  return url.state == LEASED or url.state == HOLDING
end

-- Every change of state is a leave and an enter, which keeps the counts true.
local function leave(url)
  if url.state == READY then
    call('ZREM', QUEUE, entryOf(url))
    local host = hostNamed(url.host)
    host.ready, shard.queued = host.ready - 1, shard.queued - 1
  elseif url.state == DELAYING then
    call('ZREM', DELAYED, url.key)
    shard.queued = shard.queued - 1
  elseif url.state == PARKING then
    call('ZREM', PARKED, url.key)
  elseif isLeased(url) then
    call('ZREM', LEASES, url.key)
  end
end

local function enter(url, state, wait)
  url.state, shard.work = state, shard.work + 1
  if state == READY then
    call('ZADD', QUEUE, '0', entryOf(url))
    local host = hostNamed(url.host)
    host.ready, shard.queued = host.ready + 1, shard.queued + 1
  elseif state == DELAYING then
    call('ZADD', DELAYED, now + wait, url.key)
    shard.queued = shard.queued + 1
  elseif state == PARKING then
    call('ZADD', PARKED, '0', url.key)
  elseif state == HOLDING then
    call('ZADD', LEASES, now + wait, url.key)
  end
  save(url)
end

local function rerank(url, rank)
  if url.state == READY then
    leave(url)
    url.rank = rank
    enter(url, READY)
  else
    url.rank = rank
    save(url)
  end
end

-- Lua compares strings by the locale, which bytes do not survive.
local function better(a, b)
  local aHigh, aLow, bHigh, bLow = struct.unpack('>I4I4I4I4', a .. b)
  return (aHigh < bHigh or (aHigh == bHigh and aLow < bLow)) and a or b
end

local function queue(key, offer)
  local depth, delay, rank, host, at = struct.unpack(OFFER, offer)
  shard.found = shard.found + 1
  local url = {
    key = key, depth = depth, rank = rank, found = shard.found, token = 0, attempts = 0, host = host, reason = '',
    rest = offer:sub(at),
  }
  enter(url, delay > 0 and DELAYING or READY, delay)
end

function ops.add(key, offer)
  local packed = call('HGET', URLS, key)
  if not packed then
    queue(key, offer)
    return NEW
  end
  if struct.unpack('>i4', offer) >= struct.unpack('>i4', packed, 2) then
    return KNOWN
  end
  local url = unpackUrl(key, packed)
  local depth, _, rank, _, at = struct.unpack(OFFER, offer)
  url.depth, url.rest = depth, offer:sub(at)
  rerank(url, url.rank and better(url.rank, rank))
  return url.state == DONE and SHORTCUT or KNOWN
end

-- Adding is most of Redis's work, so the usual links, known ones and new ones that are ready, share three commands.
function bulk.add(first, count)
  local argv, read, pack = ARGV, struct.unpack, struct.pack
  local keys, results, isNew, records, entries, others = {}, {}, {}, {}, {}, {}
  for i = 1, count do
    keys[i] = argv[first + 2 * i - 2]
  end
  local known, n = call('HMGET', URLS, unpack(keys)), 0
  for i, key in ipairs(keys) do
    local offer = argv[first + 2 * i - 1]
    results[i] = KNOWN
    if not known[i] then
      local depth, delay, rank, name, at = read(OFFER, offer)
      if delay > 0 or isNew[key] then
        others[#others + 1] = i
      else
        local host, found = hostNamed(name), shard.found + 1
        results[i], isNew[key], host.ready, shard.found, n = NEW, true, host.ready + 1, found, n + 2
        records[n - 1], records[n] = key, pack(FULL, READY, depth, rank, found, 0, 0, name, 0, '') .. offer:sub(at)
        entries[n - 1], entries[n] = '0', entry(name, rank, found, key)
      end
    elseif read('>i4', offer) < read('>i4', known[i], 2) then
      others[#others + 1] = i
    end
  end
  if n > 0 then
    call('HSET', URLS, unpack(records))
    call('ZADD', QUEUE, unpack(entries))
    shard.queued, shard.work = shard.queued + n / 2, shard.work + 1
  end
  for _, i in ipairs(others) do
    results[i] = ops.add(keys[i], argv[first + 2 * i - 1])
  end
  return results
end

-- A second look is for a URL that one worker passed over. If another has admitted it meanwhile, it is only a link.
function ops.schedule(key, offer, isSecondLook)
  local url = find(key)
  if url and isSecondLook == '1' and url.state ~= SKIPPED then
    ops.add(key, offer)
  elseif not url then
    queue(key, offer)
  elseif not isLeased(url) then
    leave(url)
    queue(key, offer)
  end
end

function ops.revise(key, rank)
  local url = find(key)
  if url and (url.state == READY or url.state == DELAYING) then
    rerank(url, rank)
  end
end

-- Notes that a folder holds the page. Returns 1 if it was not marked yet.
function ops.markDone(key, depth, onlyIfUnknown)
  local url = find(key) or { key = key, depth = tonumber(depth) }
  if url.state == DONE or isLeased(url) or (url.state and onlyIfUnknown == '1') then
    return 0
  end
  leave(url)
  enter(url, DONE)
  return 1
end

function ops.requeueParked()
  local keys = call('ZRANGE', PARKED, 0, BATCH - 1)
  for _, key in ipairs(keys) do
    local url = find(key)
    leave(url)
    url.attempts = 0
    enter(url, READY)
  end
  return { #keys, #keys == BATCH and 1 or 0 }
end

function ops.anyWaiting()
  for _, collection in ipairs({ QUEUE, DELAYED, LEASES }) do
    local first = call('ZRANGE', collection, 0, 0)[1]
    if first then
      return find(first:sub(-KEY_LENGTH)).rest
    end
  end
end

-- Returns the cursor with which to go on, the URLs that wait on hosts that were set aside, one of them, and its host's reason.
function ops.countSetAside(cursor)
  local found, count, example, reason = call('HSCAN', ASIDE, cursor, 'COUNT', BATCH), 0, nil, nil
  for i = 1, #found[2], 2 do
    local host = { name = found[2][i] }
    local ready = select(4, struct.unpack(HOST, call('HGET', HOSTS, host.name)))
    count = count + ready
    if ready > 0 and not example then
      example, reason = find(bestOf(host):sub(-KEY_LENGTH)).rest, found[2][i + 1]
    end
  end
  return { found[1], count, example, reason }
end

function ops.listParked(after)
  local list = {}
  for i, key in ipairs(call('ZRANGEBYLEX', PARKED, '(' .. after, '+', 'LIMIT', 0, BATCH)) do
    local url = find(key)
    list[i] = { key, url.attempts, url.reason, url.rest }
  end
  return list
end
