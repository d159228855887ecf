-- One shard's hosts. A host that has a ready URL and a connection to spare, and is not set aside, is in RESTING until it is due
-- and then in DUE. A host's `ready` equals its entries in QUEUE, and its `busy` the leases that hold it.
local URLS, QUEUE, DELAYED, LEASES, PARKED, HOSTS, RESTING, DUE, ASIDE = unpack(KEYS, 2)

local HOST = '>dddI4I4I4i4BB'
local NOWHERE, IN_RESTING, IN_DUE = 0, 1, 2
local heaps = { RESTING, DUE }

-- Each host is read once in a call, and written once at its end.
local hosts, moved = {}, {}

local function hostNamed(name)
  local host = hosts[name]
  if not host then
    host = {
      name = name, due = now, spacing = 0, last = 0, ready = 0, busy = 0, connections = 1, strikes = 0, aside = 0, heap = 0,
    }
    local packed = call('HGET', HOSTS, name)
    if packed then
      host.due, host.spacing, host.last, host.ready, host.busy, host.connections, host.strikes, host.aside, host.heap =
        struct.unpack(HOST, packed)
    end
    hosts[name] = host
  end
  moved[name] = host
  return host
end

-- The entry of a host's best URL: its name, a space, the URL's rank, its number in the order found, and its key.
local function bestOf(host)
  return call('ZRANGEBYLEX', QUEUE, '[' .. host.name .. ' ', '(' .. host.name .. '!', 'LIMIT', 0, 1)[1]
end

-- Of the hosts that are due, the lowest goes first. Workers choose between shards by the same number. A host has a head start
-- of up to a minute for its best URL's priority, from -1 to 0. The rank of a negative priority is its own bytes.
local function turnOf(host)
  local rank = bestOf(host):sub(#host.name + 2)
  local priority = rank:byte() < 128 and 0 or struct.unpack('>d', rank)
  return math.max(host.due, host.last) - math.floor(60000000 * math.max(0, 1 + priority))
end

local function placeHosts()
  for name, host in pairs(moved) do
    local hasWork = host.ready > 0 and host.busy < host.connections and host.aside == 0
    local heap = not hasWork and NOWHERE or host.due > now and IN_RESTING or IN_DUE
    if host.heap ~= heap and host.heap ~= NOWHERE then
      call('ZREM', heaps[host.heap], name)
    end
    if heap ~= NOWHERE then
      call('ZADD', heaps[heap], heap == IN_DUE and turnOf(host) or host.due, name)
    end
    host.heap = heap
  end
  moved = {}
end

local function saveHosts()
  placeHosts()
  for name, h in pairs(hosts) do
    call('HSET', HOSTS, name,
      struct.pack(HOST, h.due, h.spacing, h.last, h.ready, h.busy, h.connections, h.strikes, h.aside, h.heap))
  end
end

-- Takes back the hosts that were set aside and are due within a time. Returns the cursor with which to go on.
function ops.restoreHosts(cursor, within)
  local found = call('HSCAN', ASIDE, cursor, 'COUNT', BATCH)
  for i = 1, #found[2], 2 do
    local host = hostNamed(found[2][i])
    if host.due <= now + within then
      host.aside, host.strikes = 0, 0
      call('HDEL', ASIDE, host.name)
    end
  end
  return found[1]
end

function ops.describeHosts(most)
  return { call('HLEN', HOSTS), call('HSCAN', ASIDE, 0, 'COUNT', most)[2] }
end
