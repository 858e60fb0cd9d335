"""The one error that means "the input is at fault"."""

from simcore.base.messages import Message


class InputError(ValueError):
    """Bad input. The message names the cause, and `setting` the setting to correct, where there is one.

    Forms show it beside that field, the API answers 400, a job fails with it, and the command line exits with status 2.
    """

    def __init__(self, message: Message, setting: str | None = None) -> None:
        super().__init__(message, setting)
        self.message = message
        self.setting = setting

    def __str__(self) -> str:
        return str(self.message)
