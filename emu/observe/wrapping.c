#include "emu/observe/wrapping.h"

#include <sys/stat.h>

#include "emu/jobs/result_file.h"
#include "emu/jobs/text.h"

bool output_is_safe(const Invocation *invocation, const char *path)
{
    struct stat output, input;
    const bool exists = stat(path, &output) == 0 && S_ISREG(output.st_mode);
    for (const char *const *name = operands(invocation->arguments); exists && *name; name++) {
        if (stat(*name, &input) == 0 && input.st_dev == output.st_dev &&
            input.st_ino == output.st_ino) {
            complain("will not write over %s, which the job reads", path);
            return false;
        }
    }
    return result_file_is_writable(path);
}

Status run_wrapped(const Invocation *invocation, JobSetting setting, bool takes_output)
{
    g_autoptr(GString) output = g_string_new(NULL);
    setting.output = takes_output ? output : NULL;
    const Status status = invocation_run(invocation, &setting, NULL);
    fwrite(output->str, 1, output->len, stderr);
    return status;
}

json_t *words_json(const char *const *words)
{
    json_t *list = json_array();
    for (; *words; words++) {
        json_array_append_new(list, text_json(*words));
    }
    return list;
}
