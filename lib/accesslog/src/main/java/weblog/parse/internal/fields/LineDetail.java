package weblog.parse.internal.fields;

/** Fields that cost time and never decide whether a line is a request. */
public enum LineDetail {
  /** Method, path, query, protocol, and the virtual host of an absolute URL. */
  REQUEST_PARTS,
  /** What follows the size in the combined format: referrer, agent, forwarded list, duration. */
  TRAILING_FIELDS,
  EXTRA
}
