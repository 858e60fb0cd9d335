"""Starting, cancelling and retrying jobs."""

from typing import Any

from django.db import transaction
from django.utils import timezone
from django_q.tasks import async_task

from simcore.access.models import User
from simcore.jobs.models import Job


def start(kind: str, user: User | None = None, /, **arguments: Any) -> Job:
    job = Job.objects.create(kind=kind, arguments=arguments, created_by=user)
    send(job.pk)
    return job


def send(job_id: int) -> None:
    """Tell the workers about a queued job. Telling them twice does no harm."""
    transaction.on_commit(lambda: async_task("simcore.jobs.runner.run", job_id))


def cancel(job: Job) -> None:
    """Takes effect at once. A running attempt loses its token, and stops at its next progress report."""
    Job.objects.filter(pk=job.pk, status__in=Job.ACTIVE).update(
        status=Job.Status.CANCELLED, token=None, finished_at=timezone.now()
    )


def retry(job: Job) -> None:
    fresh = {"status": Job.Status.QUEUED, "attempts": 0, "progress": 0, "error": None, "finished_at": None}
    if Job.objects.filter(pk=job.pk, status__in=Job.STOPPED).update(**fresh):
        send(job.pk)
