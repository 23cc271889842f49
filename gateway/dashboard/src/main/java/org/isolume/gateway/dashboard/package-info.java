/** The pages that people use, rendered on the server from the gRPC contracts. */
@NullMarked
@OpenToSites
package org.isolume.gateway.dashboard;

import org.isolume.gateway.http.OpenToSites;
import org.jspecify.annotations.NullMarked;
