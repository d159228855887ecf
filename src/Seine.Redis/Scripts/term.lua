-- Raises the term in a crawl's record, and returns the term that now stands, or -1 if there is no such crawl.
local id, term = unpack(redis.call('HMGET', KEYS[1], 'id', 'term'))
if not id then
  return -1
end
term = math.max(tonumber(term) or 0, tonumber(ARGV[1]))
redis.call('HSET', KEYS[1], 'term', term)
return term
