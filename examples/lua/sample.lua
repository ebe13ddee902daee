#!/usr/bin/env lua
--[==[ Counts the words of a text.
       A long comment may hold ]] too. ]==]
local Tally <const> = {}
Tally.__index = Tally

function Tally.new(...)
  return setmetatable({ counts = {}, total = 0, ... }, Tally)
end

function Tally:add(text)
  for word in text:lower():gmatch "%a+" do
    if #word < 2 then goto next end
    self.counts[word], self.total = (self.counts[word] or 0) + 1, self.total + 1
    ::next::
  end
end

local tally = Tally.new()
tally:add [[
The more it snows, the more it goes on snowing.]]
print("more:\t" .. 100 * tally.counts.more // tally.total .. "%")
