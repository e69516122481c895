-- Records what Descent sends while Ardour loops. test_ardour.py runs it.
-- "new" makes the session, with the plugin named last; "record" opens it and records a take.
-- "clip" leaves a clip on the recorder, and "follow" plays that into Descent and records it.
-- "automate" draws automation for lane 1's Hits and Steps. All save the session.
-- luacheck: read globals ARDOUR AudioEngine Evoral PBD Session Temporal create_session load_session close_session

local mode, folder = arg[1], arg[2]
local tempo, beats_per_bar, passes = tonumber(arg[3]), tonumber(arg[4]), tonumber(arg[5])
local RATE, LOOP_BARS = 48000, 2

local function pause(seconds)
	ARDOUR.LuaAPI.usleep(math.floor(seconds * 1e6))
end

local function add_track(name, instrument)
	local midi = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1)
	local order, normal = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
	return Session:new_midi_track(midi, midi, false, instrument, nil, nil, 1, name, order, normal, false):front()
end

local function set_parameters(insert, values)
	local plugin = insert:plugin(0)
	for index = 0, plugin:parameter_count() - 1 do
		local value = values[plugin:parameter_label(index)]
		if value then
			assert(ARDOUR.LuaAPI.set_processor_param(insert, index, value))
		end
	end
end

local function build_session()
	assert(create_session(folder, "song", RATE))
	local map, start = Temporal.TempoMap.write_copy(), Temporal.timepos_t(0)
	map:set_tempo(Temporal.Tempo(tempo, tempo, 4), start)
	map:set_meter(Temporal.Meter(beats_per_bar, 4), start)
	Temporal.TempoMap.update(map)
	-- Adding a track straight after a tempo change can abort Ardour.
	pause(1)

	local descent = add_track("descent", ARDOUR.LuaAPI.new_plugin_info(arg[6], ARDOUR.PluginType.VST3))
	local recorder = add_track("recorder", ARDOUR.PluginInfo())
	local values = { ["L1 Solo"] = 1, ["L1 Hits"] = 3, ["L1 Steps"] = 7, Restart = 1 }
	set_parameters(descent:nth_plugin(0):to_insert(), values)
	assert(recorder:input():midi(0):connect(descent:output():midi(0):name()) == 0)
	pause(0.5)
end

local function record(track)
	local loop_frames = math.floor(LOOP_BARS * beats_per_bar * 60 / tempo * RATE + 0.5)
	local recorder = Session:route_by_name(track):to_track()
	recorder:rec_enable_control():set_value(1, PBD.GroupControlDisposition.NoGroup)
	Session:goto_start(false)
	pause(0.5)
	Session:maybe_enable_record()
	Session:request_play_loop(true, true)
	Session:request_roll(ARDOUR.TransportRequestSource.TRS_UI)
	local wraps, last, polls = 0, 0, 0
	local descent, peaks = Session:route_by_name("descent"), {}
	while wraps < passes do
		pause(0.02)
		local now = Session:transport_sample()
		wraps, last, polls = wraps + (now < last - loop_frames / 2 and 1 or 0), now, polls + 1
		assert(polls < 6000, "the transport is not looping")
	end
	for channel = 1, descent:n_outputs():n_audio() do
		peaks[channel] = descent:peak_meter():meter_level(channel, ARDOUR.MeterType.MeterMaxPeak)
	end
	print("peaks " .. table.concat(peaks, " "))
	Session:request_stop(false, true, ARDOUR.TransportRequestSource.TRS_UI)
	pause(1.5)
end

local function record_clip()
	local arm = Session:route_by_name("recorder"):to_track():rec_enable_control()
	arm:set_value(1, PBD.GroupControlDisposition.NoGroup)
	pause(0.5)
	Session:maybe_enable_record()
	Session:request_roll(ARDOUR.TransportRequestSource.TRS_UI)
	pause(LOOP_BARS * beats_per_bar * 60 / tempo + 1)
	Session:request_stop(false, true, ARDOUR.TransportRequestSource.TRS_UI)
	pause(1.5)
	arm:set_value(0, PBD.GroupControlDisposition.NoGroup)
	pause(0.5)
end

local function follow_clip()
	local clip, descent = Session:route_by_name("recorder"), Session:route_by_name("descent")
	local follower = add_track("follower", ARDOUR.PluginInfo())
	clip:input():midi(0):disconnect_all()
	assert(descent:input():midi(0):connect(clip:output():midi(0):name()) == 0)
	assert(follower:input():midi(0):connect(descent:output():midi(0):name()) == 0)
	descent:monitoring_control():set_value(ARDOUR.MonitorChoice.MonitorInput, PBD.GroupControlDisposition.NoGroup)
	pause(0.5)
	record("follower")
end

-- Each curve is a list of a beat and the value that holds from there.
local function draw_automation()
	local curves = {
		["L1 Hits"] = { { 0, 3 }, { 3.9, 5 }, { 5.9, 9 } },
		["L1 Steps"] = { { 0, 8 }, { 3.9, 7 }, { 5.9, 13 } },
	}
	local insert = Session:route_by_name("descent"):nth_plugin(0)
	local plugin = insert:to_insert():plugin(0)
	for index = 0, plugin:parameter_count() - 1 do
		local curve = curves[plugin:parameter_label(index)]
		if curve then
			local _, points = ARDOUR.LuaAPI.plugin_automation(insert, index)
			points:set_interpolation(Evoral.InterpolationStyle.Discrete)
			for _, point in ipairs(curve) do
				points:add(Temporal.timepos_t(math.floor(point[1] * 60 / tempo * RATE)), point[2], false, false)
			end
			local id = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, index)
			insert:to_automatable():automation_control(id, false):set_automation_state(ARDOUR.AutoState.Play)
		end
	end
end

assert(AudioEngine:set_backend("None (Dummy)", "", ""))
if mode == "new" then
	build_session()
else
	assert(load_session(folder, "song"))
	pause(1)
	local actions = { record = record, clip = record_clip, follow = follow_clip, automate = draw_automation }
	actions[mode]("recorder")
end
assert(Session:save_state("", false, false, false, false, false) == 0)
close_session()
print("finished")
