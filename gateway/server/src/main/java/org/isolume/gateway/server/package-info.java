/** The two listeners, for gRPC and for HTTP, and what every request passes through. */
@NullMarked
package org.isolume.gateway.server;

import org.jspecify.annotations.NullMarked;
