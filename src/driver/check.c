/* covroute_check: reads a user's certificate and hands it to the checker. */
#include "driver/result.h"
#include "formats/certificate_file.h"

cr_status cr_check_job(const cr_run *run, const void *input, covroute_result *result,
                       cr_error *error)
{
    const covroute_source *given = input;
    if (!given || (!given->name && !given->data))
        return cr_missing("certificate", error);
    const cr_source source = {given->name, given->data, given->size};
    cr_certificate certificate = {0};
    cr_progress(&run->control, "reading the certificate");
    cr_status status = cr_read_certificate(&source, run->model, &certificate, error);
    if (status == CR_REJECTED)
        return cr_result_reject(result, run, error->message);
    CR_TRY(status);
    return cr_result_seal(result, run, &certificate, CR_FROM_USER, error);
}
