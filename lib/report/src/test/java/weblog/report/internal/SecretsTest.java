package weblog.report.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class SecretsTest {
  @Test
  void hidesWhatIsInCapitalsAndNothingElse() {
    """
    /db/?user=root&pma_password=SESAME&server=1
    https://s.example/in?user%5Bpass%5D=SES%26AME&next=/a
    https://s.example/go?to=%2Fin%3Fapi_key%3DSESAME
    https://s.example/cb#access_token=SESAME&type=bearer
    https://s.example/in?u=ann&p=SESAME
    https://s.example/r?ref=A1B2C3D4E5F6G7H8&page=2
    https://s.example/r?9F8E7D6C-5B4A-4321-ABCD-0123456789AB
    https://ANN:SESAME@s.example/
    /cart;jsessionid=SESAME
    192.0.2.1 - - [cut "get /?pwd=OPEN SESAME HTTP/1.1" 200
    https://s.example/?p=123&author=2&keywords=a+b&utm_source=mail&zipcode=12345
    /blog/2024-03-05/0123456789abcdef0123.png
    """
        .lines()
        .forEach(
            text -> {
              String expected =
                  text.replaceAll(
                      "(?<=[=?/]|%3D)(?!HTTP)[A-Z9][A-Z\\d%:-]{3,}( SESAME)?", "(hidden)");
              assertEquals(expected, Secrets.hide(text));
            });
    assertEquals("[/?pw=(hidden)", Secrets.hide(List.of("/?pw=sesame")));
  }

  @Test
  void noDepthOfEscapesLetsASecretThrough() {
    for (int depth = 0; depth < 20; depth++) {
      String text = "pw%" + "25".repeat(depth) + "3Dsesame";
      assertEquals(depth < 8 ? text.replace("sesame", "(hidden)") : "(hidden)", Secrets.hide(text));
    }
  }
}
