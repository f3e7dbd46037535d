# Jobs, experiments and commands are found by the names of their files.

named = $(basename $(notdir $(sort $(wildcard $(1)))))

GENERATED_SOURCES += $(GENERATED)/all_jobs.c $(GENERATED)/all_experiments.c
CLI_SOURCES += $(GENERATED)/all_commands.c

$(GENERATED)/all_jobs.c: FORCE
	$(call registry,Job,emu/jobs/job.h,all_jobs,$(call named,emu/jobs/*_job.c))

$(GENERATED)/all_experiments.c: FORCE
	$(call registry,Experiment,emu/replay/experiment.h,all_experiments,$(call \
		named,emu/replay/*_experiment.c))

$(GENERATED)/all_commands.c: FORCE
	$(call registry,Command,emu/cli/command.h,all_commands,$(call named,emu/cli/*_command.c))
