/** A W3C `traceparent`. Its groups are the trace id, which may not be all zeros, and the span id. */
export const TRACEPARENT = /^[\da-f]{2}-(?!0{32})([\da-f]{32})-([\da-f]{16})-[\da-f]{2}$/;
