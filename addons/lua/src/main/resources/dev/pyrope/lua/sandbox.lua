-- Builds the world that scripts see. The state's own globals, with the debug library, are this file's alone: scripts
-- get a read-only view of `globals`, and no function that gives out an environment.
local mustStop, loadstring, memoryLimitKb = ...

local error, next, pairs, pcall, rawget, rawset, select = error, next, pairs, pcall, rawget, rawset, select
local setmetatable, tonumber, tostring, type, unpack = setmetatable, tonumber, tostring, type, unpack
local collectgarbage, newproxy, getinfo, sethook = collectgarbage, newproxy, debug.getinfo, debug.sethook
local find, format, gmatch, gsub, match = string.find, string.format, string.gmatch, string.gsub, string.match
local rep, concat, insert, create, resume = string.rep, table.concat, table.insert, coroutine.create, coroutine.resume

local OWN_SOURCE, OWN_POSITION = '=sandbox', '^sandbox:%d+: '
local READ_ONLY = 'Attempt to modify a readonly table'
local INSTRUCTIONS_PER_TICK = 5000
local MAX_PATTERN_DEPTH = 5000
local MAX_RESULTS, MAX_INDEX, MIN_POSITION = 8000, 2 ^ 31 - 2, -1e6

local globals = {}
for name in gmatch([[_VERSION assert error gcinfo getmetatable ipairs rawequal select tonumber tostring type]], '%S+') do
  globals[name] = _G[name]
end
globals.loadstring = loadstring

---- Time and memory

-- Instructions are counted, but a few of them can double a string many times. So each doubling of the heap runs a whole
-- collection, which finalizes a sentinel, which brings the next tick forward to the next instruction.
local sentinelKind, sentinel = newproxy(true), setmetatable({}, {__mode = 'v'})

local liveKb = 0

local function arm()
  if not sentinel[1] then sentinel[1] = newproxy(sentinelKind) end
end

local function tick()
  arm()
  if collectgarbage('count') > memoryLimitKb then collectgarbage() end
  sethook(tick, '', INSTRUCTIONS_PER_TICK)
  if mustStop(collectgarbage('count'), liveKb) then error('stopped', 0) end
end

-- These build a string of any size within one instruction. No Java frame is in the way of an error raised in them.
local builders = {[rep] = true, [format] = true, [gsub] = true, [concat] = true}

getmetatable(sentinelKind).__gc = function()
  arm()
  sethook(tick, '', 1)
  liveKb = collectgarbage('count')
  if liveKb > memoryLimitKb then
    local interrupted = getinfo(2, 'f')
    if interrupted and builders[interrupted.func] and mustStop(liveKb, liveKb) then error('stopped', 0) end
  end
end

-- Goes as deep as the finalizer does. Java calls it before it allocates, since the finalizer must not then overflow.
local function deeper() type(deeper) end
local function probe() deeper() end

function globals.collectgarbage(option, ...)
  if option == 'stop' or option == 'restart' or option == 'setpause' or option == 'setstepmul' then return 0 end
  if type(option) == 'string' and find(option, '%z') then error("bad argument #1 to 'collectgarbage' (invalid option)") end
  return collectgarbage(option, ...)
end

---- Errors. Whatever catches one ticks, so a script that must stop can't go on.

local function caught(failure)
  tick()
  return type(failure) == 'string' and gsub(failure, OWN_POSITION, '') or failure
end

local function resumed(ok, ...)
  if ok then return true, ... end
  return false, caught((...))
end

local function called(ok, ...)
  if ok then return true, ... end
  local failure = caught((...))
  local text = type(failure) == 'table' and rawget(failure, 'err')
  return false, type(text) == 'string' and text or failure
end

function globals.pcall(...)
  return called(pcall(...))
end

-- The handler runs once the stack is unwound. Where the error arose, hooks may be off, and nothing could stop it.
local function handled(handler, ok, ...)
  if ok then return true, ... end
  local isHandled, result = resumed(pcall(handler, caught((...))))
  if isHandled then return false, result end
  return false, 'error in error handling'
end

function globals.xpcall(body, handler)
  return handled(handler, pcall(body))
end

-- Gives the text of an error that ends a script, whether it has been counted, and where it arose.
local function describe(failure)
  local frame
  for level = 2, 16 do
    frame = getinfo(level, 'Sl')
    if not frame or (frame.currentline > 0 and frame.source ~= OWN_SOURCE) then break end
    frame = nil
  end
  local place = frame and frame.source .. ':' .. frame.currentline
  if type(failure) == 'table' then
    local text = rawget(failure, 'err')
    return {type(text) == 'string' and text or 'ERR unknown error', rawget(failure, 'ignore_error_stats_update'), place}
  end
  local text, wasOwn = gsub(tostring(failure), OWN_POSITION, '')
  if wasOwn > 0 and frame then text = frame.short_src .. ':' .. frame.currentline .. ': ' .. text end
  return {'ERR ' .. text, false, place}
end

---- Coroutines, each of which needs the hook

function coroutine.create(body)
  local thread = create(body)
  sethook(thread, tick, '', INSTRUCTIONS_PER_TICK)
  return thread
end

function coroutine.resume(...)
  return resumed(resume(...))
end

local function unwrapped(ok, ...)
  if ok then return ... end
  error(caught((...)), 0)
end

local createHooked = coroutine.create
function coroutine.wrap(body)
  local thread = createHooked(body)
  return function(...) return unwrapped(resume(thread, ...)) end
end

---- Read-only tables. Each is an empty view, so the functions that pass over metatables must know of them.

local behind = {}
local function refuse() error(READ_ONLY, 2) end

local function freeze(contents, metatable)
  local view = setmetatable({}, {__index = contents, __newindex = refuse, __metatable = metatable or false})
  behind[view] = contents
  return view
end

function globals.rawset(target, ...)
  if behind[target] then error(READ_ONLY, 0) end
  return rawset(target, ...)
end

function globals.setmetatable(target, ...)
  if behind[target] then error(READ_ONLY, 0) end
  return setmetatable(target, ...)
end

function table.insert(target, ...)
  if behind[target] then error(READ_ONLY, 0) end
  local position = ...
  if position and select('#', ...) > 1 then
    position = tonumber(position) or 1
    if not (MIN_POSITION <= position and position < MAX_INDEX) then -- it would shift each absent element, unstoppably
      error("bad argument #2 to 'insert' (position out of bounds)")
    end
  end
  return insert(target, ...)
end

function globals.rawget(target, ...)
  return rawget(behind[target] or target, ...)
end

local function nextOfView(target, key)
  return next(behind[target] or target, key)
end
globals.next = nextOfView

function globals.pairs(target)
  if behind[target] then return nextOfView, target, nil end
  return pairs(target)
end

---- What Lua's own C code leaves unchecked

-- The matcher recurses once for each repetition and parenthesis of a pattern.
local function checkDepth(pattern)
  if type(pattern) == 'string' and #pattern > MAX_PATTERN_DEPTH
      and select(2, gsub(pattern, '[*+?()-]', '')) > MAX_PATTERN_DEPTH then
    error('pattern too complex')
  end
end

function string.find(text, pattern, start, plain)
  if not plain then checkDepth(pattern) end
  return find(text, pattern, start, plain)
end

function string.match(text, pattern, start)
  checkDepth(pattern)
  return match(text, pattern, start)
end

function string.gmatch(text, pattern)
  checkDepth(pattern)
  return gmatch(text, pattern)
end
string.gfind = string.gmatch

function string.gsub(text, pattern, replacement, limit)
  checkDepth(pattern)
  return gsub(text, pattern, replacement, limit)
end

function string.rep(text, count)
  return rep(text, text == '' and tonumber(count) and 0 or count) -- or it would loop for seconds, unstoppably
end

-- The count of results would overflow an int.
function globals.unpack(list, first, last)
  if first == nil and last == nil then return unpack(list) end -- each argument takes the place of a result
  if type(list) == 'table' then
    local from, to = tonumber(first) or 1, tonumber(last) or #list
    if not (to - from < MAX_RESULTS and -MAX_INDEX < from and from < MAX_INDEX and -MAX_INDEX < to and to < MAX_INDEX) then
      error('too many results to unpack')
    end
  end
  return unpack(list, first, last)
end

-- The source is gathered first: the parser doesn't survive a collection during its reader.
function globals.load(reader, name)
  if type(reader) ~= 'function' then
    error(format("bad argument #1 to 'load' (function expected, got %s)", type(reader)))
  end
  local pieces = {}
  while true do
    local ok, piece = resumed(pcall(reader))
    if not ok then return nil, piece end
    if piece == nil or piece == '' then return loadstring(concat(pieces), name or '=(load)') end
    if type(piece) ~= 'string' and type(piece) ~= 'number' then return nil, 'reader function must return a string' end
    pieces[#pieces + 1] = piece
  end
end

---- The environment

local function missing(_, name)
  if type(name) ~= 'string' and type(name) ~= 'number' then
    error('Second argument to luaProtectedTableError must be a string or number', 2)
  end
  error("Script attempted to access nonexistent global variable '" .. name .. "'", 2)
end

setmetatable(globals, {__index = missing})
globals._G = freeze(globals, freeze({__index = missing}))
globals.coroutine, globals.math, globals.string, globals.table = freeze(coroutine), freeze(math), freeze(string), freeze(table)
getmetatable('').__metatable = freeze({__index = globals.string})

-- Sets a global, or a field of one as in "cjson.null".
local function define(value, path)
  local owner, name = globals, path
  local library, field = match(path, '^(.-)%.(.*)$')
  if library then
    globals[library] = rawget(globals, library) or freeze({})
    owner, name = behind[globals[library]], field
  end
  owner[name] = value
end

-- Given the function that registers, leaves only what a library may use as it loads. Given nothing, restores all.
local loadingApi, loadingGlobals = setmetatable({}, {__index = missing}), setmetatable({}, {__index = missing})
loadingGlobals.redis = freeze(loadingApi)

local function restrict(register)
  for name, value in next, behind[globals.redis] do
    if name == 'log' or find(name, '^LOG_') or find(name, '^REDIS_VERSION') then loadingApi[name] = value end
  end
  if register then loadingApi.register_function = register end
  debug.getmetatable(globals._G).__index = register and loadingGlobals or globals
end

local function evaluate(script, keys, arguments)
  globals.KEYS, globals.ARGV = keys, arguments
  local result = script()
  globals.KEYS, globals.ARGV = nil, nil
  return result
end

collectgarbage('setstepmul', 0)
arm()
sethook(tick, '', INSTRUCTIONS_PER_TICK)
return globals._G, restrict, define, evaluate, describe, probe
