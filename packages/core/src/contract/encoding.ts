/** How one value travels, in OpenAPI's words. */
export interface Encoding {
  /**
   * `deepObject` gives `k[a]=1&k[b]=2`. The others join a list, or an object's names and values, by commas, spaces or
   * pipes, unless it is exploded. `simple` is for the path, and never exploded.
   */
  readonly style?: 'form' | 'simple' | 'spaceDelimited' | 'pipeDelimited' | 'deepObject';
  /** Sends each item or member on its own. That is the default, except with JSON and with a style other than `form`. */
  readonly explode?: boolean;
  /** Leaves percent escapes as they are, and the reserved characters that would not end the value. */
  readonly allowReserved?: boolean;
  /** The media types of a part, separated by commas. Under a JSON type, a value other than a string is sent as JSON. */
  readonly contentType?: string;
}

/** How an endpoint's values are written in a request, by where they are and by their name. */
export interface Encodings {
  /** For the variables of the path. */
  readonly params?: Readonly<
    Record<
      string,
      Omit<Encoding, 'explode' | 'style'> & {
        /** The only style that a path has. */
        readonly style?: 'simple';
      }
    >
  >;
  /** For query parameters. */
  readonly query?: Readonly<Record<string, Encoding>>;
  /** For the fields of a URL-encoded or multipart form. */
  readonly body?: Readonly<Record<string, Encoding>>;
}
