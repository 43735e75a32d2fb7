# The queries of an SDC file, and the lookup of the names in its commands.
#
# OpenSTA matches each pattern first. If it finds nothing, a looser match treats both '.' and '/' as
# hierarchy separators and lets a bus name match its bits, since tools differ on both points.

namespace eval flmagen {

# Object handles are raw pointers written as text, so only handles that OpenSTA issued may be passed
# back to it.
variable issued {}
variable types {Clock clock Port port Instance cell Pin pin Net net LibertyCell lib_cell
                LibertyPort lib_pin LibertyLibrary lib Edge edge}

proc issue {result} {
  variable issued
  variable types
  foreach {handle class} [regexp -all -inline {\m_[0-9a-f]+_p_(\w+)} $result] {
    if {[dict exists $types $class]} { dict set issued $handle [dict get $types $class] }
  }
  return $result
}

proc type_of {word} {
  variable issued
  if {[dict exists $issued $word]} { return [dict get $issued $word] }
  if {[regexp {^_[0-9a-f]+_p_} $word]} { error "'$word' is no object of the design" }
}

# Flattens a nested list into words, keeping their backslashes.
proc words_of {list} {
  set words {}
  foreach word [string map {\\ \\\\} $list] {
    if {[regexp {[\s\{]} $word]} {
      lappend words {*}[words_of $word]
    } elseif {$word ne ""} {
      lappend words $word
    }
  }
  return $words
}

proc canonical {name} { string map {\\ "" . /} $name }

proc loose_matches {type pattern at_any_level} {
  variable everything
  variable names
  if {![info exists everything($type)]} {
    switch $type {
      port { set all [sta::get_ports -quiet *] }
      cell { set all [sta::get_cells -quiet -hierarchical *] }
      net { set all [sta::get_nets -quiet -hierarchical *] }
      pin { set all [sta::get_pins -of_objects [sta::get_cells -quiet -hierarchical *]] }
    }
    set everything($type) $all
    set names($type) [lmap object $all { canonical [sta::get_full_name $object] }]
  }
  set glob [string map {[ \\[ ] \\]} [canonical $pattern]]
  set levels [regexp -all / $glob]
  set globs [list $glob]
  if {$type ne "cell"} { lappend globs "$glob\\\[*\\\]" }
  if {$at_any_level} { lappend globs {*}[lmap one $globs { string cat */ $one }] }
  set found {}
  foreach one $globs {
    foreach index [lsearch -all -glob $names($type) $one] {
      if {$at_any_level || [regexp -all / [lindex $names($type) $index]] == $levels} {
        dict set found [lindex $everything($type) $index] {}
      }
    }
  }
  dict keys $found
}

proc exact_matches {type pattern flags} {
  # The cells are in one library here, whatever the user's files call theirs.
  if {$type eq "lib"} { set pattern * }
  if {$type in {lib_cell lib_pin}} {
    set levels [expr {$type eq "lib_cell" ? 1 : 2}]
    set pattern [join [list * {*}[lrange [split $pattern /] end-[expr {$levels - 1}] end]] /]
  }
  if {$type ni {cell pin net}} { set flags [lsearch -all -inline -not -glob $flags -hier*] }
  issue [sta::get_${type}s -quiet {*}$flags $pattern]
}

# Tries the types in order, and returns the matches of the first type that has any.
proc matches {types pattern {flags {}}} {
  foreach type $types {
    if {[llength [set found [exact_matches $type $pattern $flags]]]} { return $found }
  }
  # A filtered query may correctly match nothing, so the looser match is not tried for it.
  if {[llength $flags] > 1 || ($flags ne "" && ![string match -hier* $flags])} return
  foreach type $types {
    if {$type ni {port cell pin net}} continue
    set found [loose_matches $type $pattern [llength $flags]]
    if {[llength $found]} { return [issue $found] }
  }
  # A register in RTL is not mapped yet, so translate a library pin name, such as CK, to the generic
  # one.
  variable generic_pins
  if {"pin" in $types && [regexp {^(.*/)(\w+)$} $pattern -> cell pin] &&
      [dict exists $generic_pins $pin]} {
    return [matches pin $cell[dict get $generic_pins $pin] $flags]
  }
}

proc objects {types list {flags {}} {quiet 0}} {
  set objects {}
  foreach word [words_of $list] {
    if {[type_of $word] ne ""} {
      lappend objects $word
    } elseif {[llength [set found [matches $types $word $flags]]]} {
      lappend objects {*}$found
    } elseif {!$quiet} {
      report unmatched [encoded $word]
    }
  }
  return $objects
}

proc any_objects {list} { objects {clock port cell pin net} $list }

proc get {type args} {
  set flags {}
  set patterns {}
  set quiet 0
  for {set i 0} {$i < [llength $args]} {incr i} {
    set word [lindex $args $i]
    if {![regexp {^-[a-z]} $word]} {
      lappend patterns $word
      continue
    }
    switch [set flag [whole_flag get_${type}s $word {-of_objects -filter -hsc -comment -regexp
                                                     -nocase -hierarchical -quiet}]] {
      -quiet { set quiet 1 }
      -comment { incr i }
      -of_objects { set of [objects {cell net pin port} [lindex $args [incr i]]] }
      -filter - -hsc { lappend flags $flag [lindex $args [incr i]] }
      default { lappend flags $flag }
    }
  }
  if {[info exists of]} {
    if {![llength $of]} return
    return [issue [sta::get_${type}s {*}$flags -of_objects $of]]
  }
  if {![llength $patterns]} { set patterns [expr {$type eq "lib_pin" ? "*/*" : "*"}] }
  # A regular expression must not be split as a Tcl list, since its braces are part of the pattern.
  if {"-regexp" in $flags} { return [matches $type [lindex $patterns 0] $flags] }
  objects $type [join $patterns] $flags $quiet
}

proc all_inputs {args} {
  set ports [issue [sta::all_inputs]]
  foreach word $args {
    if {[whole_flag all_inputs $word {-no_clocks -quiet}] ne "-no_clocks"} continue
    foreach clock [sta::all_clocks] {
      foreach pin [$clock sources] {
        if {[$pin is_top_level_port]} { set ports [without $ports [issue [$pin port]]] }
      }
    }
  }
  return $ports
}

proc all {what args} {
  if {$what eq "registers"} {
    foreach flag {-clock -rise_clock -fall_clock} {
      if {[set at [lsearch -exact $args $flag]] < 0} continue
      lset args $at+1 [objects clock [lindex $args $at+1]]
    }
    return [issue [sta::all_registers {*}[lsearch -all -inline -not -exact $args -quiet]]]
  }
  issue [sta::all_$what]
}

proc without {list removed args} {
  foreach object [objects {port cell pin net clock} $removed] { set gone($object) 1 }
  lmap object [any_objects $list] { if {[info exists gone($object)]} continue; set object }
}

proc names_of {command list} {
  set names [lmap object [any_objects $list] { sta::$command $object }]
  expr {[llength $names] == 1 ? [lindex $names 0] : $names}
}

proc property {args} {
  variable scales
  lassign [lrange $args end-1 end] list name
  set value [issue [sta::get_property [lindex [any_objects $list] 0] $name]]
  if {$name eq "period"} { return [expr {$value / $scales(time)}] }
  return $value
}

# Passes a query to OpenSTA unchanged, except that the objects after -from, -to and -of_objects are
# looked up first.
proc passed_on {command args} {
  for {set i 0} {$i < [llength $args]} {incr i} {
    if {[lindex $args $i] ni {-from -to -of_objects}} {
      type_of [lindex $args $i]
    } elseif {[incr i] < [llength $args]} {
      lset args $i [objects {port pin net cell} [lindex $args $i]]
    }
  }
  issue [sta::$command {*}$args]
}

proc offer_queries {} {
  variable generic_pins [contents generic_pins.txt]
  foreach type {clock port cell pin net} {
    foreach name [list get_$type get_${type}s] { user alias $name flmagen::get $type }
  }
  foreach type {lib lib_cell lib_pin} {
    foreach name [list get_$type get_${type}s] {
      user alias $name flmagen::forgiving $name flmagen::get $type
    }
  }
  foreach what {outputs clocks registers} { user alias all_$what flmagen::all $what }
  user alias all_inputs flmagen::all_inputs
  foreach {name command} {get_fanin get_fanin all_fanin get_fanin get_fanout get_fanout
                          all_fanout get_fanout get_timing_edges get_timing_edges
                          current_instance current_instance} {
    user alias $name flmagen::forgiving $name flmagen::passed_on $command
  }
  foreach name {get_property get_attribute} {
    user alias $name flmagen::forgiving $name flmagen::property
  }
  user alias get_name flmagen::names_of get_name
  foreach name {get_full_name get_object_name} { user alias $name flmagen::names_of get_full_name }
  foreach name {delete_from_list remove_from_collection} { user alias $name flmagen::without }
  # Collections are lists here, so the commands for them are plain Tcl.
  user eval {
    proc sizeof_collection objects { llength $objects }
    proc add_to_collection {objects more args} { concat $objects $more }
    proc foreach_in_collection {name objects body} { uplevel 1 [list foreach $name $objects $body] }
  }
  user eval [list proc current_design args [list return [contents top.txt]]]
}

}
