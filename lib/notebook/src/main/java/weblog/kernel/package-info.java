/** The one bridge to a Jupyter kernel: output, progress bars and Stop. */
package weblog.kernel;
