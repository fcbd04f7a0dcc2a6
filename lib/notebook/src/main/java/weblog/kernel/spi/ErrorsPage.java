package weblog.kernel.spi;

/** The page of known mistakes, which lib/kernel offers as a service. */
public interface ErrorsPage {
  String markdown();
}
