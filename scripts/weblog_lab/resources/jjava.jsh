weblog.kernel.Notebook.connect(
    (bundle, id, update) -> {
      var kernel = org.dflib.jjava.jupyter.kernel.BaseKernel.notebookKernel();
      var data = new org.dflib.jjava.jupyter.kernel.display.DisplayData();
      bundle.forEach(data::putData);
      if (id != null) data.setDisplayId(id);
      if (update) kernel.getIO().display.updateDisplay(data);
      else kernel.display(data);
    },
    ((org.dflib.jjava.kernel.JavaKernel) org.dflib.jjava.jupyter.kernel.BaseKernel.notebookKernel())
        .getJShell());
