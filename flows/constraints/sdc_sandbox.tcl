# Evaluates a user's SDC file inside OpenSTA, and writes what it says to result.txt.
#
# The file runs in a safe child interpreter, and reaches OpenSTA only through the aliases of
# sdc_queries.tcl and sdc_commands.tcl. Before it starts, the parent interpreter also deletes its
# own commands for files, programs and sockets. So flmagen supplies every file in advance, as
# nameN.txt and textN.txt. When the SDC file sources another, the run asks for it and ends, and
# flmagen supplies it and starts the run again.
#
# Each line of result.txt has tab-separated fields: a kind, a file number, a line number, and then
# the kind's own fields.

namespace eval flmagen {

variable result [open result.txt w]
fconfigure $result -encoding utf-8
variable place {0 0}
variable depth 0

proc contents {name} {
  set channel [open $name]
  fconfigure $channel -encoding utf-8
  try { return [read $channel] } finally { close $channel }
}

proc encoded {text} { string map {% %25 " " %20 \t %09 \n %0A \r %0D} $text }

proc report {kind args} {
  variable result
  variable place
  puts $result [join [list $kind {*}$place {*}$args] \t]
  flush $result
}

proc warn {text} { report warning [encoded $text] }

proc stop {kind text} {
  report $kind [encoded $text]
  exit 0
}

# Returns the number under which flmagen supplied or refused a file. If it has done neither, the run
# asks for the file and ends.
proc supplied {name} {
  variable place
  variable numbers
  set key "[lindex $place 0] $name"
  if {![info exists numbers($key)]} { stop needs $name }
  return $numbers($key)
}

proc explained {message} {
  if {[regexp {^can't read "(?:::)?env\((.*)\)": no such} $message -> name]} {
    return "the variable $name is not set; give it with --env $name=VALUE"
  }
  regsub {^Error[ 0-9]*: *(?:\S+ line \d+, )?} $message {}
}

# Evaluates a file one command at a time, so that each command's line number is known.
proc evaluate {number} {
  variable place
  variable texts
  variable paths
  variable depth
  if {[incr depth] > 64} { stop error "files source each other without end" }
  set caller $place
  set script [user eval info script]
  user eval [list info script $paths($number)]
  set command ""
  set count 0
  foreach line [split $texts($number) \n] {
    incr count
    if {$command eq ""} { set place [list $number $count] }
    append command $line \n
    if {![info complete $command]} continue
    report at
    set code [catch {user eval [list uplevel 0 $command]} message]
    set command ""
    if {$code == 1} { stop error [explained $message] }
    if {$code != 0} break
  }
  if {$command ne ""} { stop error "a brace, a bracket or a quote opens here and never closes" }
  user eval [list info script $script]
  set place $caller
  incr depth -1
  return
}

proc source_file {args} {
  variable refusals
  set number [supplied [lindex $args end]]
  if {[info exists refusals($number)]} { error $refusals($number) }
  evaluate $number
}

# The sandbox's `file` command. It can only manipulate path strings, and test whether `source` would
# find a file.
proc file_command {what args} {
  variable refusals
  switch -- $what {
    dirname - tail - rootname - extension - join - split { path_$what {*}$args }
    normalize - nativename { lindex $args 0 }
    exists - isfile - readable { expr {![info exists refusals([supplied [lindex $args 0]])]} }
    default { withheld "file $what" }
  }
}

proc withheld {name args} {
  error "an SDC file cannot use '$name', since it may run no programs and only source files"
}

proc unknown_command {name args} {
  # Tcl takes the index in an unbraced a[3] or a[*] for a command.
  if {[regexp {^(\*|-?\d+(:\d+)?)$} $name]} { return "\[$name\]" }
  report idle [encoded '$name']
}

proc read_inputs {} {
  variable texts
  variable paths
  variable numbers
  variable refusals
  for {set number 0} {[file exists name$number.txt]} {incr number} {
    lassign [split [contents name$number.txt] \0] key paths($number) refusal
    set numbers($key) $number
    if {$refusal ne ""} {
      set refusals($number) $refusal
    } else {
      set texts($number) [contents text$number.txt]
    }
  }
}

proc make_child {} {
  interp create -safe user
  user eval {
    proc puts args {}
    array set ::env {}
    foreach {name test} {min < max >} {
      proc ::tcl::mathfunc::$name {best args} \
        "foreach value \$args { if {\$value $test \$best} { set best \$value } }; return \$best"
    }
  }
  foreach {name value} [split [contents variables.txt] \0] {
    user eval [list set ::env($name) $value]
  }
  foreach hidden [user hidden] {
    user expose $hidden doomed
    user eval rename doomed {{}}
  }
  foreach name {exec open glob socket cd pwd load exit} { user alias $name flmagen::withheld $name }
  user alias source flmagen::source_file
  user alias read_sdc flmagen::source_file
  user alias file flmagen::file_command
  user alias unknown flmagen::unknown_command
}

proc drop_powers {} {
  foreach what {dirname tail rootname extension join split} {
    rename ::tcl::file::$what path_$what
  }
  namespace delete ::tcl::file
  set doomed {::exec ::open ::socket ::file ::glob ::cd ::load ::unload ::interp ::source
              ::builtin_source ::unknown ::builtin_unknown}
  foreach pattern {read_* write_* redirect_* log_* source* include* *_file} {
    lappend doomed {*}[info commands ::sta::$pattern] {*}[info commands ::$pattern]
  }
  foreach command $doomed { catch {rename $command {}} }
}

proc main {} {
  if {![read_liberty outline.lib] || ![read_verilog outline.v] || ![link_design [contents top.txt]]} {
    return
  }
  read_inputs
  make_child
  offer_queries
  offer_commands
  proc ::sta::sta_warn {args} { flmagen::warn "OpenSTA says: [string trimright [lindex $args end] .]" }
  # OpenSTA 3 searches the call stack for the line, and fails on any caller that is not a Tcl list.
  proc ::sta::sdc_file_line {} { lindex $::flmagen::place 1 }
  drop_powers
  evaluate 0
  report_clocks
  report done
}

}
