// The bit-exact models of flmagen's units, through DPI-C. Link the simulation with -lflmagen.
//
//   chandle model = flmagen_pkg::open("--unit flma-mul --format log16");
//   flmagen_pkg::put(model, "a", flmagen_pkg::word_t'(a));
//   flmagen_pkg::put(model, "b", flmagen_pkg::word_t'(b));
//   flmagen_pkg::run(model);
//   expected = 16'(flmagen_pkg::get(model, "y"));
//
// A function that fails ends the simulation with flmagen's message. To go on instead, call the
// imports themselves: each returns 0 on success, and flmagen_error has the cause of a failure.
package flmagen_pkg;

  // Wide enough for the widest port of any unit.
  typedef bit [4223:0] word_t;

  import "DPI-C" function string flmagen_error();
  import "DPI-C" function chandle flmagen_dpi_open(input string flags);
  import "DPI-C" function void flmagen_dpi_close(input chandle model);
  import "DPI-C" function int flmagen_dpi_bits(input chandle model, input string port, output int count);
  import "DPI-C" function int flmagen_dpi_put(input chandle model, input string port, input word_t word);
  import "DPI-C" function int flmagen_dpi_run(input chandle model);
  import "DPI-C" function int flmagen_dpi_get(input chandle model, input string port, output word_t word);
  import "DPI-C" function int flmagen_dpi_encode(input chandle model, input string port, input real number,
                                                 output word_t word);
  import "DPI-C" function int flmagen_dpi_decode(input chandle model, input string port, input word_t word,
                                                 output real number);

  function automatic void require_success(input int status);
    if (status != 0) $fatal(1, "flmagen: %s", flmagen_error());
  endfunction

  // Takes the flags of `flmagen eval`.
  function automatic chandle open(input string flags);
    chandle model = flmagen_dpi_open(flags);
    require_success(int'(model == null));
    return model;
  endfunction

  function automatic void close(input chandle model);
    flmagen_dpi_close(model);
  endfunction

  // The width of one word of the port.
  function automatic int bits(input chandle model, input string port);
    int count;
    require_success(flmagen_dpi_bits(model, port, count));
    return count;
  endfunction

  // Gives an operand of the next operation. A dot unit takes a and b once for each term, in order.
  function automatic void put(input chandle model, input string port, input word_t word);
    require_success(flmagen_dpi_put(model, port, word));
  endfunction

  // Computes the results for the operands that were put, and then discards those operands.
  function automatic void run(input chandle model);
    require_success(flmagen_dpi_run(model));
  endfunction

  // A result of the last run: y, or overflow if the unit has it.
  function automatic word_t get(input chandle model, input string port);
    word_t word;
    require_success(flmagen_dpi_get(model, port, word));
    return word;
  endfunction

  // The port's nearest word to a number.
  function automatic word_t encode(input chandle model, input string port, input real number);
    word_t word;
    require_success(flmagen_dpi_encode(model, port, number, word));
    return word;
  endfunction

  function automatic real decode(input chandle model, input string port, input word_t word);
    real number;
    require_success(flmagen_dpi_decode(model, port, word, number));
    return number;
  endfunction

endpackage
