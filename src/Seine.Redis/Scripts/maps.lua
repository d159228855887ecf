-- Plain maps, each named by its place among the keys that follow the shard's state.
function ops.get(map, field)
  return call('HGET', KEYS[map + 2], field)
end

function ops.put(map, field, value)
  if value == '' then
    call('HDEL', KEYS[map + 2], field)
  else
    call('HSET', KEYS[map + 2], field, value)
  end
end

-- Returns the value that was there first, if any.
function ops.putFirst(map, field, value)
  return call('HSETNX', KEYS[map + 2], field, value) == 0 and ops.get(map, field)
end

function ops.clear(map)
  call('UNLINK', KEYS[map + 2])
end

return run()
