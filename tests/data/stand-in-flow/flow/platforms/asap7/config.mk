# The stand-in has no platform's files, and needs none.
