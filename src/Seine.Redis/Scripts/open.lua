-- Makes a crawl's record, or one of its shards, unless it is there. ARGV is whether to clear away what another crawl of the
-- same name left, and then fields and values, the id first. Returns the fields that now stand.
local id = redis.call('HGET', KEYS[1], 'id')
if not id or (id ~= ARGV[3] and ARGV[1] == '1') then
  redis.call('UNLINK', unpack(KEYS))
  redis.call('HSET', KEYS[1], unpack(ARGV, 2))
end
return redis.call('HGETALL', KEYS[1])
