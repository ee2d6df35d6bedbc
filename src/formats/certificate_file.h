/* Certificates as files. */
#ifndef CR_FORMATS_CERTIFICATE_FILE_H
#define CR_FORMATS_CERTIFICATE_FILE_H

#include "formats/source.h"
#include "model/certificate.h"
#include "model/control.h"

/*
 * CR_BAD_INPUT for a fault of syntax. CR_REJECTED for a well-formed file that names a vertex,
 * group, packet or edge that the instance lacks. Whether the rest is true is for the checker to
 * say. On failure the certificate is left zeroed.
 */
cr_status cr_read_certificate(const cr_source *source, const cr_instance *instance,
                              cr_certificate *certificate, cr_error *error);

/* Only the threads of `control` matter, and the bytes do not depend on them. */
cr_status cr_write_certificate(const cr_instance *instance, const cr_certificate *certificate,
                               const cr_control *control, FILE *stream, cr_error *error);

#endif
