/** The HTTP server: its filters, security and error handling, and helpers for controllers. */
@NullMarked
package org.isolume.gateway.http;

import org.jspecify.annotations.NullMarked;
