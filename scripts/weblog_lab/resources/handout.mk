include scripts/common.mk

.PHONY: lab check submit

lab: ## Open the notebooks in JupyterLab
	@$(LAB) lab

check: ## Show your score so far, exercise by exercise
	@$(LAB) check

submit: ## Pack your notebooks into submission.zip
	@$(LAB) submit
