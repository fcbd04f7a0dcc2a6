# An older handout has no make update, and gets it from a new one by make -f ../new/Makefile update.
THIS_FILE := $(strip $(MAKEFILE_LIST))
ifeq ($(wildcard scripts/common.mk),)
$(error Run make in the handout's folder)
endif
include scripts/common.mk

.PHONY: lab check submit update nasa kernel

lab: ## Open the notebooks in JupyterLab
	@$(LAB) lab

check: ## Show your score so far, exercise by exercise [PARTS=4,5] [RESULTS=file.xml or file.json]
	@$(LAB) check

submit: ## Pack your notebooks into submission.zip
	@$(LAB) submit

update: ## Take a corrected handout, and keep your work: HANDOUT=zip or folder
	@work="$$PWD"; CDPATH= cd "$$(dirname "$(THIS_FILE)")" || exit; $(LAB) update "$$work"

nasa: ## Download the classic lab's real logs: NASA's, of July and August 1995
	@$(LAB) nasa lab

kernel: ## Install the kernel for your own Jupyter or VS Code [PREFIX=dir]
	@$(LAB) kernel
