# The constraint commands of an SDC file. Each is passed to OpenSTA with its names resolved and its
# numbers in the library's units, and is recorded in that form if OpenSTA accepts it. So the only
# user text that reaches OpenSTA's commands is the name of a clock or a cell.

namespace eval flmagen {

# Each command, what its numbers measure, and the types of its objects in the order of lookup.
variable commands {
  create_clock                        {time {port pin}}
  create_generated_clock              {time {port pin}}
  delete_clock                        {none clock}
  delete_generated_clock              {none clock}
  set_clock_latency                   {time {clock port pin}}
  set_clock_transition                {time clock}
  set_clock_uncertainty               {time {clock port pin}}
  set_clock_groups                    {none {}}
  set_clock_gating_check              {time {clock cell pin port}}
  set_clock_sense                     {none {pin port}}
  set_sense                           {none {pin port}}
  set_propagated_clock                {none {clock port pin}}
  set_input_delay                     {time {port pin}}
  set_output_delay                    {time {port pin}}
  set_input_transition                {time port}
  set_driving_cell                    {time port}
  set_drive                           {resistance port}
  set_load                            {capacitance {port net}}
  set_case_analysis                   {none {port pin}}
  set_logic_zero                      {none {port pin}}
  set_logic_one                       {none {port pin}}
  set_disable_timing                  {none {cell port pin lib_cell lib_pin edge}}
  set_disable_inferred_clock_gating   {none {cell pin}}
  set_false_path                      {none {}}
  set_multicycle_path                 {none {}}
  set_max_delay                       {time {}}
  set_min_delay                       {time {}}
  set_data_check                      {time {}}
  set_max_time_borrow                 {time {clock cell pin}}
  set_timing_derate                   {none {cell net lib_cell}}
  unset_case_analysis                 {none {port pin}}
  unset_clock_groups                  {none {}}
  unset_clock_latency                 {none {clock port pin}}
  unset_clock_transition              {none clock}
  unset_clock_uncertainty             {none {clock port pin}}
  unset_data_check                    {none {}}
  unset_disable_timing                {none {cell port pin lib_cell lib_pin}}
  unset_disable_inferred_clock_gating {none {cell pin}}
  unset_input_delay                   {none {port pin}}
  unset_output_delay                  {none {port pin}}
  unset_path_exceptions               {none {}}
  unset_propagated_clock              {none {clock port pin}}
  unset_timing_derate                 {none {}}
}
# A failure in one of these commands is an error. In any other it is a warning, and the command is
# ignored.
variable essential {create_clock set_input_delay set_output_delay set_input_transition
                    set_driving_cell set_load set_clock_transition set_multicycle_path}
# In these commands, a flag or a number that cannot be parsed is an error.
variable strictly_read [concat $essential {create_generated_clock set_clock_groups set_false_path}]
# Flags that change nothing here, with the number of their values.
variable idle_flags {-quiet 0 -comment 1 -library 1 -no_design_rule 0 -dont_scale 0}
variable scales
array set scales {time 1 capacitance 1 resistance 1 none 1}

proc whole_flag {command word flags} {
  if {$word in $flags} { return $word }
  foreach flag $flags {
    if {[string first $word $flag] == 0} { return $flag }
  }
  error "$command has no flag '$word'"
}

# Returns the flags of an OpenSTA command, each with the number of values that it takes. The command
# passes them to its argument parser, so that parser is replaced briefly to capture them.
proc flags_of {command} {
  variable idle_flags
  rename ::sta::parse_key_args kept_parser
  proc ::sta::parse_key_args {command words key_var keys {flag_var ""} {flags {}} args} {
    return -code error -errorcode [list flags $keys $flags]
  }
  set found {}
  if {[catch ::sta::$command] && [lindex $::errorCode 0] eq "flags"} {
    foreach flag [lindex $::errorCode 1] { dict set found $flag 1 }
    foreach flag [lindex $::errorCode 2] { dict set found $flag 0 }
  }
  rename ::sta::parse_key_args {}
  rename kept_parser ::sta::parse_key_args
  switch -glob $command {
    *_path - *_path_exceptions - set_m??_delay {
      set found [dict merge $found {-through 1 -rise_through 1 -fall_through 1 -start 0 -end 0}]
    }
    set_clock_groups { dict set found -group 1 }
    set_clock_uncertainty { set found [dict merge $found {-min 0 -max 0}] }
  }
  dict merge $found $idle_flags
}

# The types of the objects that a flag takes; none if it takes text or numbers.
proc types_after {command flag} {
  switch -regexp -- "$command $flag" {
    { -(clocks?|master_clock|group)$} - {_uncertainty -\w*(from|to)$} { return clock }
    {_disable_timing -(from|to)$} { return }
    { -(source|reference_pin)$} - {_data_check -\w*(from|to)$} { return {port pin} }
    { -\w*(from|to)$} { return {clock port cell pin} }
    { -\w*through$} { return {port pin net cell} }
  }
}

# The objects in a list that have one of these types. If nets are not allowed, a net is replaced by
# its driver.
proc fitting_objects {types list} {
  set fitting {}
  foreach object [objects [concat $types [expr {"pin" in $types ? "net" : ""}]] $list] {
    if {[type_of $object] eq "net" && "net" ni $types} {
      set iterator [$object connected_pin_iterator]
      while {[$iterator has_next]} {
        if {[[set pin [$iterator next]] is_driver]} { set object [issue $pin] }
      }
      $iterator finish
      if {"cell" in $types && [type_of $object] eq "pin" && ![$object is_top_level_port]} {
        set object [issue [$object instance]]
      }
    }
    if {[type_of $object] eq "pin" && [$object is_top_level_port]} {
      set object [issue [$object port]]
    }
    if {[type_of $object] in $types} { lappend fitting $object }
  }
  return $fitting
}

proc is_numbers {word} { regexp {^\s*([-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?(\s+|$))+$} $word }

proc scaled {command flag word} {
  variable commands
  variable scales
  set counts {-divide_by -multiply_by -duty_cycle -edges}
  set scale $scales([expr {$flag in $counts ? "none" : [lindex [dict get $commands $command] 0]}])
  lmap number $word {
    if {abs([scan $number %f]) > 1e12} { error "$command needs a number of up to 1e12, not '$number'" }
    format %.12g [expr {[scan $number %f] * $scale}]
  }
}

# Parses a command's words into a list of flag, kind and value for each argument. The kinds are
# none, text and objects.
proc arguments_of {command words} {
  variable commands
  variable flags
  variable idle_flags
  set arguments {}
  for {set i 0} {$i < [llength $words]} {incr i} {
    set flag ""
    set types [lindex [dict get $commands $command] 1]
    if {[regexp {^-[a-zA-Z]} [lindex $words $i]]} {
      set flag [whole_flag $command [lindex $words $i] [dict keys $flags($command)]]
      set count [dict get $flags($command) $flag]
      if {[incr i $count] == [llength $words]} { error "$command $flag needs a value" }
      if {[dict exists $idle_flags $flag]} continue
      if {$count == 0} {
        lappend arguments [list $flag none {}]
        continue
      }
      set types [types_after $command $flag]
    }
    set word [lindex $words $i]
    set is_first_value [expr {$flag eq "" && [lsearch -exact -index 0 $arguments ""] < 0}]
    if {$flag in {-name -lib_cell -cell -pin -from_pin -type -from -to} && $types eq "" ||
        ($command eq "set_case_analysis" && $is_first_value)} {
      lappend arguments [list $flag text $word]
    } elseif {[is_numbers $word]} {
      lappend arguments [list $flag text [scaled $command $flag $word]]
    } elseif {$types eq "" || ($is_first_value && [regexp {^set_.*(delay|load|transition)$} $command])} {
      error "$command needs a number in place of '$word'"
    } else {
      lappend arguments [list $flag objects [fitting_objects $types $word]]
    }
  }
  return $arguments
}

proc has {arguments pattern} { expr {[lsearch -regexp -index 0 $arguments ^($pattern)$] >= 0} }
proc dropped {arguments pattern} { lsearch -all -inline -not -regexp -index 0 $arguments ^($pattern)$ }
proc value_of {arguments flag} { lindex [lsearch -exact -inline -index 0 $arguments $flag] 2 }

# Rewrites shorthand that other tools accept into the explicit form that OpenSTA needs.
proc completed {command arguments} {
  foreach pair {-rise|-fall -min|-max} {
    if {[llength $arguments] - [llength [dropped $arguments $pair]] == 2} {
      set arguments [dropped $arguments $pair]
    }
  }
  if {[string match create_*clock $command] && ![has $arguments -name] && [has $arguments ""]} {
    lappend arguments [list -name text [sta::get_full_name [lindex [value_of $arguments ""] 0]]]
  }
  switch $command {
    create_generated_clock {
      if {![has $arguments -divide_by|-multiply_by|-edges|-combinational]} {
        lappend arguments {-divide_by text 1}
      }
    }
    set_clock_groups {
      if {![has $arguments -asynchronous|-.*_exclusive]} { lappend arguments {-asynchronous none {}} }
    }
    set_clock_uncertainty {
      if {[has $arguments -min|-max]} {
        lappend arguments [list [expr {[has $arguments -min] ? "-hold" : "-setup"}] none {}]
      }
      set arguments [dropped $arguments -min|-max]
    }
    set_false_path { set arguments [dropped $arguments -start|-end] }
    set_driving_cell {
      if {![has $arguments -pin] && [has $arguments -lib_cell]} {
        foreach pin [exact_matches lib_pin [value_of $arguments -lib_cell]/* {}] {
          if {[sta::get_property $pin direction] eq "input" || [has $arguments -pin]} continue
          lappend arguments [list -pin text [sta::get_name $pin]]
        }
      }
    }
  }
  return $arguments
}

proc described {object} {
  set type [type_of $object]
  if {$type eq "pin" && [$object is_top_level_port]} { set type port }
  if {$type eq "lib_pin"} {
    return $type:[encoded [sta::get_name [$object cell]]/[sta::get_name $object]]
  }
  set name [expr {$type in {clock lib_cell} ? [sta::get_name $object] : [sta::get_full_name $object]}]
  return $type:[encoded $name]
}

proc apply_and_report {command arguments} {
  set words {}
  set fields {}
  foreach argument $arguments {
    lassign $argument flag kind value
    if {$flag ne ""} { lappend words $flag }
    if {$kind ne "none"} { lappend words $value }
    set text [expr {$kind eq "objects" ? [join [lmap object $value { described $object }]]
                                       : [encoded $value]}]
    lappend fields "$flag $kind $text"
  }
  sta::$command {*}$words
  report command $command {*}$fields
}

proc obey {command arguments} {
  if {$command eq "set_disable_timing" && [type_of [lindex [value_of $arguments ""] 0]] eq "edge"} {
    foreach edge [value_of $arguments ""] {
      apply_and_report $command [list [list -from text [[$edge from_pin] port_name]] \
                                      [list -to text [[$edge to_pin] port_name]] \
                                      [list "" objects [issue [[$edge to_pin] instance]]]]
    }
  } elseif {[string match unset_*put_delay $command] && [string match 2.0.* [sta::version]]} {
    # That version wants a delay here, which it does not use.
    apply_and_report $command [linsert $arguments 0 {"" text 0}]
  } else {
    apply_and_report $command $arguments
  }
}

proc forgiving {name args} {
  if {![catch $args result]} { return $result }
  warn "$name has no effect: [string trimright [explained $result] .]"
}

proc constrain {command args} {
  variable essential
  variable strictly_read
  if {[catch {arguments_of $command $args} arguments]} {
    if {$command in $strictly_read} { error $arguments }
    return [forgiving $command error $arguments]
  }
  set given [llength $arguments]
  set arguments [lmap argument $arguments {
    lassign $argument flag kind value
    if {$kind eq "objects" && $value eq ""} {
      if {[string match create_*clock $command] || ($flag eq "-clock" && [string match set_*put_delay $command])} {
        error [string trim "$command $flag"][expr {
          $flag eq "-clock" ? " names a clock that has not been created" : " is on nothing that the design has"}]
      }
      if {$flag ne "-group"} { return [report idle [encoded "$command that names nothing"]] }
      continue
    }
    set argument
  }]
  # If dropping empty groups leaves only one, skip the command: OpenSTA would set that group against
  # all other clocks.
  if {[llength $arguments] < $given && [llength [lsearch -all -index 0 $arguments -group]] < 2} return
  if {[string match set_*_path $command] && ![has $arguments .*from|.*through|.*to]} {
    return [report idle [encoded "$command that names nothing"]]
  }
  set call [list obey $command [completed $command $arguments]]
  if {$command in $essential} { {*}$call } else { forgiving $command {*}$call }
  return
}

# The file's numbers are in these units from here on.
proc set_units {args} {
  variable scales
  foreach {word unit} [lsearch -all -inline -not -exact $args -quiet] {
    set flag [whole_flag set_units $word {-time -capacitance -resistance -voltage -current -power
                                          -distance -digits -suffix -comment}]
    set quantity [string range $flag 1 end]
    if {![info exists scales($quantity)]} continue
    set symbol [dict get {time s capacitance f resistance ohm} $quantity]
    if {![regexp "^(\[0-9.\]+(?:e-?\\d+)?)? *(\[fpnumk\]?)$symbol$" [string tolower $unit] -> count prefix]} {
      error "set_units $flag '$unit' is no such unit"
    }
    set size [dict get {f 1e-15 p 1e-12 n 1e-9 u 1e-6 m 1e-3 "" 1 k 1e3} $prefix]
    set library_size [format %.6g [sta::${quantity}_ui_sta 1]]
    set scales($quantity) [expr {($count eq "" ? 1 : $count) * $size / $library_size}]
  }
}

# Reports each clock that exists at the end of the file: its name, its period, rising edge and
# falling edge in ps, and its source pins.
proc report_clocks {} {
  catch sta::update_generated_clks
  foreach clock [issue [sta::all_clocks]] {
    set times [list [$clock period] {*}[lrange [concat [$clock waveform] 0 0] 0 1]]
    report clock [encoded [sta::get_name $clock]] \
      {*}[lmap time $times { format %.6g [expr {$time * 1e12}] }] \
      [join [lmap pin [issue [$clock sources]] { described $pin }]]
  }
}

proc offer_commands {} {
  variable commands
  variable flags
  foreach command [dict keys $commands] {
    if {[info commands ::sta::$command] eq ""} continue
    set flags($command) [flags_of $command]
    user alias $command flmagen::constrain $command
  }
  foreach name {set_units set_cmd_units} { user alias $name flmagen::set_units }
  # group_path only groups the paths in a report and changes no slack, so it is ignored.
  user eval {proc group_path args {}}
}

}
