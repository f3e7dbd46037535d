# Each run loop is one huge function. Global common subexpressions and merged tails would undo its
# threaded dispatch, and debugging information for it would take longer to make than the code.
IS_GCC := $(shell $(CC) --version 2>/dev/null | grep -c 'Free Software')
LOOP_FLAGS := -g0 $(if $(filter 0,$(IS_GCC)),,-fno-gcse -fno-crossjumping -fno-tree-vectorize \
	-fno-tree-pre -fno-code-hoisting --param max-goto-duplication-insns=32)

$(BUILD)/objects/emu/core/fast_loop.o $(BUILD)/objects/emu/core/observed_loop.o: \
	private COMPILE += $(LOOP_FLAGS)
