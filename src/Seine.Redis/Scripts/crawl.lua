-- What belongs to the crawl as a whole: its commands and its workers. COMMANDS is scored by position, so that the same seed
-- from many workers is kept once.
local COMMANDS, STANDING, WORKERS = unpack(KEYS, 2)

local changed = false

function ops.post(command)
  local position = call('ZCARD', COMMANDS) + 1
  changed = call('ZADD', COMMANDS, 'NX', position, command) == 1 or changed
  return tonumber(call('ZSCORE', COMMANDS, command))
end

function ops.set(standing, holds)
  changed = true
  return call(holds == '1' and 'SADD' or 'SREM', STANDING, standing)
end

function ops.read(after, most)
  return {
    call('SMEMBERS', STANDING), most == '0' and {} or call('ZRANGE', COMMANDS, after, after + most - 1), call('ZCARD', COMMANDS),
  }
end

local function workers()
  local all, flat = {}, call('HGETALL', WORKERS)
  for i = 1, #flat, 2 do
    all[flat[i]] = cmsgpack.unpack(flat[i + 1])
  end
  return all
end

local function isInDoubt(name)
  return call('HEXISTS', STATE, 'doubt ' .. name) == 1
end

-- Redis has lost writes. Any worker that had not left may have made some of them.
function ops.doubt()
  changed = true
  for _, worker in pairs(workers()) do
    if worker.lapses ~= worker.seen then
      call('HSET', STATE, 'doubt ' .. worker.name, 1)
    end
  end
end

function ops.vouch(name)
  call('HDEL', STATE, 'doubt ' .. name)
end

-- The workers that are in doubt and no longer run.
function ops.listUnchecked()
  local runs, names = {}, {}
  for _, worker in pairs(workers()) do
    runs[worker.name] = runs[worker.name] or worker.lapses > now
  end
  for name, isRunning in pairs(runs) do
    if not isRunning and isInDoubt(name) then
      names[#names + 1] = name
    end
  end
  return names
end

-- Format 1 differs only in what it never holds. Its workers would misread that, so this returns the name of one that runs.
function ops.upgrade(format, name)
  if call('HGET', STATE, 'format') ~= format then
    for _, worker in pairs(workers()) do
      if worker.lapses > now and worker.name ~= name then
        return worker.name
      end
    end
    call('HSET', STATE, 'format', format)
  end
end

-- A worker counts as running for a time from now; with none, it has left. Returns the ids of those that run, and whether this
-- one is in doubt.
function ops.beat(id, name, duration, position, report)
  local worker = { name = name, seen = now, lapses = now + duration, position = tonumber(position), report = report }
  changed = call('HSET', WORKERS, id, cmsgpack.pack(worker)) == 1 or duration == '0' or changed
  local running = {}
  for otherId, other in pairs(workers()) do
    if other.lapses > now then
      running[#running + 1] = otherId
    elseif other.name == name and otherId ~= id then
      call('HDEL', WORKERS, otherId)
    end
  end
  return { running, isInDoubt(name) and 1 or 0 }
end

-- Returns 1 while URLs may yet come from a worker that holds no lease: it is reading its seeds, has commands to apply,
-- or is in doubt.
function ops.isStirring()
  local commands = call('ZCARD', COMMANDS)
  for _, worker in pairs(workers()) do
    if worker.lapses > now and (worker.position < commands or isInDoubt(worker.name)) then
      return 1
    end
  end
  return commands == 0 and 1 or 0
end

-- A worker that has begun to beat asks whether it may stay. One that runs alone keeps the crawl until its folder releases it,
-- even if it is killed. Returns the name of whoever is in the way.
function ops.admit(name, runsAlone)
  local soleWorker = call('HGET', STATE, 'keeper')
  if soleWorker and soleWorker ~= name then
    return { 'keeper', soleWorker }
  end
  if runsAlone == '1' then
    for _, worker in pairs(workers()) do
      if worker.lapses > now and worker.name ~= name then
        return { 'worker', worker.name }
      end
    end
    call('HSET', STATE, 'keeper', name)
  end
end

function ops.release(name)
  return call('HGET', STATE, 'keeper') == name and call('HDEL', STATE, 'keeper')
end

function ops.listWorkers()
  local list = {}
  for _, worker in pairs(workers()) do
    local state = worker.lapses > now and 0 or worker.lapses == worker.seen and 1 or 2
    list[#list + 1] = { worker.name, state, now - worker.seen, worker.report }
  end
  return list
end

function ops.note(field, value)
  call('HSET', STATE, field, value)
end

local replies = run()
if changed then
  redis.pcall('PUBLISH', ARGV[2], 'crawl')
end
return replies
