include scripts/common.mk

.PHONY: lab check submit nasa kernel

lab: ## Open the notebooks in JupyterLab
	@$(LAB) lab

check: ## Show your score so far, exercise by exercise [PARTS=4,5]
	@$(LAB) check

submit: ## Pack your notebooks into submission.zip
	@$(LAB) submit

nasa: ## Download the classic lab's real logs: NASA's, of July and August 1995
	@$(LAB) nasa lab

kernel: ## Install the kernel for your own Jupyter or VS Code [PREFIX=dir]
	@$(LAB) kernel
