import pytest

from tests.support.pages import text_of
from workshop.models import Car, Customer, Layout
from workshop.services import repairs, stock


@pytest.fixture
def technician(signed_in):
    return signed_in("technician")


@pytest.fixture
def car(db):
    return Car.objects.create(name="ABC1D23", customer=Customer.objects.create(name="João"))


def test_a_plate_is_one_car_however_it_is_typed(technician, api):
    technician.post("/workshop/cars/new/", {"name": " abc1d23 "})
    assert "on record already" in text_of(technician.post("/workshop/cars/new/", {"name": "Abc1d23"}))
    assert list(api("technician").post("/api/v1/cars/", {"name": "abc1D23"}).json()["fields"]) == ["name"]
    assert Car.objects.get().name == "ABC1D23"


def test_cars_are_found_by_their_customer_and_by_their_repairs(technician, car):
    Car.objects.create(name="XYZ9")
    repairs.open_repair(stock.add_pack("Pack", Layout.objects.first(), None, car), None)
    for query in ("q=joao", "stage=diagnosing", f"layout={car.pack.layout_id}"):
        assert [row.record for row in technician.get(f"/workshop/cars/?{query}").context["table"].rows] == [car]
    assert "João" in text_of(technician.get("/workshop/customers/?stage=diagnosing"))
    assert "João" not in text_of(technician.get("/workshop/customers/?stage=finished"))


def test_a_cars_page_offers_a_repair_until_one_is_open(technician, car):
    assert car.name in text_of(technician.get(car.customer.url("detail")))
    assert "Open a repair" in text_of(technician.get(car.url("detail")))
    repair = repairs.open_repair(stock.add_pack("Pack", Layout.objects.first(), None, car), None)
    page = text_of(technician.get(car.url("detail")))
    assert (repair.name in page, "Open a repair" in page) == (True, False)


def test_a_customer_can_be_deleted_only_after_their_cars(technician, car):
    assert technician.post(car.customer.url("delete")).status_code == 409
    technician.post(car.url("delete"))
    technician.post(car.customer.url("delete"))
    assert not Customer.objects.exists()


def test_a_real_car_cannot_belong_to_a_sample_customer(technician, api):
    car = {"name": "XYZ9", "customer": Customer.objects.create(name="Made up", is_sample=True).pk}
    assert list(technician.post("/workshop/cars/new/", car).context["form"].errors) == ["customer"]
    assert list(api("technician").post("/api/v1/cars/", car).json()["fields"]) == ["customer"]
