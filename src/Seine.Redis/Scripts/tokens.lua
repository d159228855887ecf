-- The limits that span hosts. POOLS counts each pool's spent and held tokens. HOLDERS says when each held one lapses,
-- which is how a dead worker's tokens come back.
local POOLS, HOLDERS, ADDRESSES = unpack(KEYS, 2)
local GRANTED, HELD_BY_OTHERS, ALL_SPENT = 0, 1, 2

local function drop(pool, holder)
  local wasHeld = call('ZREM', HOLDERS, holder .. ' ' .. pool) == 1
  if wasHeld and call('HINCRBY', POOLS, 'held ' .. pool, -1) == 0 then
    call('HDEL', POOLS, 'held ' .. pool)
  end
  return wasHeld
end

function ops.take(pool, holder, limit, duration)
  for _, lapsed in ipairs(overdue(HOLDERS)) do
    local itsHolder, itsPool = lapsed:match('(%S+) (.*)')
    drop(itsPool, itsHolder)
  end

  -- A call whose reply was lost comes again.
  drop(pool, holder)
  local counts = call('HMGET', POOLS, 'spent ' .. pool, 'held ' .. pool)
  local left, held = limit - (counts[1] or 0), tonumber(counts[2]) or 0
  if left <= held then
    return left <= 0 and ALL_SPENT or HELD_BY_OTHERS
  end
  call('ZADD', HOLDERS, now + duration, holder .. ' ' .. pool)
  call('HINCRBY', POOLS, 'held ' .. pool, 1)
  return GRANTED
end

function ops.keep(pool, holder, duration)
  call('ZADD', HOLDERS, 'XX', now + duration, holder .. ' ' .. pool)
end

function ops.spend(pool, count)
  call('HINCRBY', POOLS, 'spent ' .. pool, count)
end

function ops.spent(pool)
  return tonumber(call('HGET', POOLS, 'spent ' .. pool)) or 0
end

-- Returns 1 if a token was spent.
function ops.release(pool, holder, isSpent)
  if drop(pool, holder) and isSpent == '1' then
    ops.spend(pool, 1)
    return 1
  end
end

-- Redis has lost this spending, and perhaps the taking of the token too.
function ops.spendAgain(pool, holder)
  drop(pool, holder)
  ops.spend(pool, 1)
end

-- Shares an address's connections between the workers that want them, and returns how many this one may have. One that has
-- more is counted with all that it has until it says that it has given them up, so the sum never passes the limit.
function ops.claim(address, worker, has, wants, limit, duration)
  has, wants, limit = tonumber(has), tonumber(wants), tonumber(limit)
  local packed = call('HGET', ADDRESSES, address)
  local claims, workers = {}, 1
  for other, claim in pairs(packed and cmsgpack.unpack(packed) or {}) do
    if other ~= worker and claim.lapses > now then
      claims[other], workers = claim, workers + 1
    end
  end

  local share, free, unwanted = math.ceil(limit / workers), limit, limit
  for _, claim in pairs(claims) do
    free, unwanted = free - claim.has, unwanted - math.min(claim.wants, share)
  end
  local allowed = math.max(0, math.min(wants, free, math.max(share, unwanted)))
  if has + wants > 0 then
    claims[worker] = { has = math.max(has, allowed), wants = wants, lapses = now + duration }
  end
  if next(claims) then
    call('HSET', ADDRESSES, address, cmsgpack.pack(claims))
  else
    call('HDEL', ADDRESSES, address)
  end
  return allowed
end

-- The bucket of the bandwidth cap, kept as the time at which it was or will be empty. Returns the wait, or 0 if it had the bytes.
function ops.takeBytes(bytes, rate, depth)
  local empty = math.max(tonumber(call('HGET', POOLS, 'bucket')) or 0, now - depth * 1000000) + math.ceil(bytes / rate * 1000000)
  if empty > now then
    return empty - now
  end
  call('HSET', POOLS, 'bucket', empty)
  return 0
end

return run()
