-- A Rime translator: the characters that idsc finds for the parts typed after a prefix key.
-- It runs idsc rather than open the socket, because LuaSocket cannot be loaded in every host.

local IDSC = "idsc"
local MOST_CANDIDATES = 45
local PATIENCE = "0.25" -- seconds; Rime cannot take candidates later
local PROBE_SECONDS = 15
local TIMED_OUT = "124"

local translator = {}

local function quoted(text)
  return "'" .. text:gsub("'", "'\\''") .. "'"
end

local function lookup(env, seconds, text)
  return ("timeout %s %s -- %s </dev/null 2>&1"):format(seconds, env.command, quoted(text))
end

-- Waits for the daemon in the background, which also starts it. A file says that it answered.
local function start_probe(env)
  env.probe, env.probed = env.probe or os.tmpname(), os.time()
  local script = "(%s; [ $? != %s ] && [ -f %s ] && echo >%s) >/dev/null 2>&1 &"
  local file = quoted(env.probe)
  os.execute(script:format(lookup(env, PROBE_SECONDS, "一"), TIMED_OUT, file, file))
end

local function end_probe(env)
  if env.probe then os.remove(env.probe) end
  env.probe = nil
end

-- After one timeout, no key waits until the daemon is known to answer again.
local function is_worth_asking(env)
  if not env.probe then return true end
  local file = io.open(env.probe)
  local has_answered = not file or file:read(0)
  if file then file:close() end
  if has_answered then
    end_probe(env)
  elseif os.time() - env.probed > PROBE_SECONDS then
    start_probe(env)
  end
  return has_answered
end

-- The lines of the answer, and the status: a host that reaps children hides that from close().
local function ask(env, text)
  local lines = {}
  local pipe = io.popen(lookup(env, PATIENCE, text) .. '; printf "\\n%s" $?')
  if not pipe then return lines, TIMED_OUT end
  for line in (pipe:read("*a") or ""):gmatch("[^\n]+") do lines[#lines + 1] = line end
  pipe:close()
  return lines, table.remove(lines) or TIMED_OUT
end

function translator.init(env)
  local config = env.engine.schema.config
  local words = { IDSC, "--find", "-m" .. MOST_CANDIDATES, "--format={head} {parts} {reading}" }
  local region = config:get_string("idsd/region") or ""
  if region ~= "" then words[#words + 1] = "--region=" .. region end
  for place = 0, config:get_list_size("idsd/fonts") - 1 do
    words[#words + 1] = "--font-chars=" .. (config:get_string("idsd/fonts/@" .. place) or "")
  end
  for place, word in ipairs(words) do words[place] = quoted(word) end
  env.command = table.concat(words, " ")
end

translator.fini = end_probe

function translator.func(input, segment, env)
  if not segment:has_tag("idsd") then return end
  local function offer(text, comment)
    yield(Candidate("idsd", segment.start, segment._end, text, comment))
  end
  local text = input:match("^.%u*(.*)") -- the prefix is one key, and any capitals after it
  if text == "" then
    os.execute(lookup(env, PROBE_SECONDS, "一") .. " >/dev/null 2>&1 &")
    return offer(input, "the names of the parts")
  end
  local lines, status = {}, TIMED_OUT
  if is_worth_asking(env) then
    lines, status = ask(env, text)
    if status == TIMED_OUT then start_probe(env) end
  end
  if status ~= "0" or #lines == 0 then
    local cause = status == TIMED_OUT and "idsd does not answer yet" or lines[1]
    return offer(input, cause or "nothing fits")
  end
  for _, line in ipairs(lines) do
    local character, comment = line:match("^(.-) (.*)")
    if character then offer(character, comment) end
  end
end

return translator
