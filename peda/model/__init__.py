"""The science of PEDA. NumPy in, NumPy out; `engine.simulate` ties the processes together."""
