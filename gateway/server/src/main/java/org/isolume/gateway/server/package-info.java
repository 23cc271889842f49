/** The public gRPC server, which checks each call and passes it on to its service. */
@NullMarked
package org.isolume.gateway.server;

import org.jspecify.annotations.NullMarked;
