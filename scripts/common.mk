# What the project's Makefile and the handout's share. It works with GNU Make 3.81, as on macOS.
PYTHON ?= python3
# With exec, no shell stands between make and Python, to take a signal that is meant for Python.
LAB = command -v "$(PYTHON)" >/dev/null || \
	{ echo "Python 3.11 or later is needed: https://www.python.org/downloads/" >&2; exit 1; }; \
	export PYTHONPATH=scripts; exec "$(PYTHON)" -m weblog_lab

# Values reach the scripts through the environment as they were typed, blanks and $ included.
SETTINGS = LOG LOG_FORMAT OUT SUBMISSIONS IJAVA_JAR PUBLISHED ROSTER PREFIX COLUMN PARTS SCRATCH
SETTINGS += TEAMS MAVEN_URL HANDOUT RESULTS
$(foreach name,$(SETTINGS),$(eval override $(name) := $$(value $(name))))
export $(SETTINGS)

# A shell may export LINES as the height of its terminal.
ifneq ($(origin LINES),command line)
unexport LINES
endif

.DEFAULT_GOAL = help
.PHONY: help
help: ## List these commands
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-12s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)
