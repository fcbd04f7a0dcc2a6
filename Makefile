include scripts/common.mk

.PHONY: run lab report kernel sample nasa verify-nasa handout grade gradescope test lint format bench dist clean

run: ## Run the notebooks and keep .ipynb and .html of each [PARTS=1-5] [LOG=...] [OUT=build/run]
	@$(LAB) run

lab: ## Open the notebooks in JupyterLab [LOG=...] [PORT=8888]
	@$(LAB) lab

report: ## Report on your own logs: LOG=... [OUT=build/report] [FROM=] [TO=] [ZONE=] [ANONYMIZE=1]
	@$(LAB) report

kernel: ## Install the kernel for a Jupyter of your own, or a JupyterHub [PREFIX=dir] [LOG=...]
	@$(LAB) kernel

sample: ## Generate a synthetic log [LINES=100000] [SEED=1] [FORMAT=common] [STORY=0] [OUT=file]
	@$(LAB) sample

nasa: ## Download the NASA logs of July and August 1995 [OUT=build/nasa]
	@$(LAB) nasa

verify-nasa: ## Compare the lab's answers on August 1995 with the published ones
	@$(LAB) verify_nasa

handout: ## Write the students' folder and its zip, once it is proven [PARTS=1-5] [HINTS=2] [SEED=1] [OUT=build/handout]
	@$(LAB) handout

grade: ## Grade a class: SUBMISSIONS=dir|zip [ROSTER=csv] [TEAMS=csv] [PARTS=4-6] [JOBS=n] [RULES=3] [SEED=1] [OUT=build/grades]
	@$(LAB) grade

gradescope: ## Write an autograder zip for Gradescope [PARTS=4-6] [OUT=build/grades] [VISIBILITY=visible]
	@$(LAB) gradescope

test: ## Run all tests but the matrix [TIER=unit|spark|end-to-end|matrix] [ALL=1] [ONLY=pytest-expression]
	@$(LAB) develop test

lint: ## Check formatting, lint and types of all code
	@$(LAB) develop lint

format: ## Format all code
	@$(LAB) develop format

bench: ## Measure beside PySpark, DuckDB and GoAccess [ONLY=kernel|cluster|reader|report|grading] [RUNS=3]
	@$(LAB) develop bench

dist: ## Write build/dist/weblog-lab-<version>.tar.gz, which needs no Maven
	@$(LAB) dist

clean: ## Delete what can be built again; keeps gradebooks, the NASA logs and .venv
	@$(LAB) clean
