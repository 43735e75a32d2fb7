# Stands in for OpenROAD-flow-scripts in the tests, with the same targets and the same results.
include $(DESIGN_CONFIG)
export

synth floorplan place cts grt route do-finish:
	@"$(OPENROAD_EXE)" $@
